package io.relata.support.shared;

import io.relata.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The one place that turns users' files into text, however they were saved. */
public final class TextFiles {
  /** The largest text file that is read. */
  public static final int MAX_BYTES = 64 << 20;

  private TextFiles() {}

  /** Reads and {@linkplain #decode decodes} a file; any failure is bad input that names it. */
  public static String read(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, but a file is needed");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(
            file + ": larger than the limit of " + (MAX_BYTES >> 20) + " MB");
      }
      String text = decode(bytes);
      if (text.startsWith("\0")) {
        throw new BadInputException(
            name(file) + ": the file is damaged: it starts with zero bytes");
      }
      return text;
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** What messages call a file. One inside a jar has no path on the disk. */
  public static String name(Path file) {
    int parts = file.getNameCount();
    return file.getFileSystem().equals(FileSystems.getDefault())
        ? file.toString()
        : "(bundled) " + file.subpath(Math.max(0, parts - 2), parts);
  }

  /** Says why a file could not be read. */
  public static BadInputException unreadable(Path file, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "no such file"
            : cause instanceof AccessDeniedException
                ? "permission denied"
                : "cannot be read: " + cause.getMessage();
    return new BadInputException(name(file) + ": " + reason, cause);
  }

  /**
   * Decodes UTF-8, UTF-16 or UTF-32, with or without a mark, and else Windows-1252. Line ends
   * become LF, and no-break spaces become spaces.
   */
  public static String decode(byte[] bytes) {
    return characters(bytes)
        .replace("\uFEFF", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .replace('\u00A0', ' ')
        .replace('\u202F', ' ')
        .replace('\u2007', ' ');
  }

  private static String characters(byte[] bytes) {
    int head = bytes.length < 4 ? 0x20202020 : ByteBuffer.wrap(bytes).getInt();
    // Without a mark, the zero bytes of a first character in ASCII give the encoding away.
    if (head == 0xFFFE0000 || (head & 0x00FFFFFF) == 0) {
      return new String(bytes, Charset.forName("UTF-32LE"));
    }
    if (head >>> 16 == 0) {
      return new String(bytes, Charset.forName("UTF-32BE"));
    }
    if (head >>> 16 == 0xFFFE || (head & 0x00FF0000) == 0) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    if (head >>> 8 == 0xEFBBBF) {
      return new String(bytes, StandardCharsets.UTF_8);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
