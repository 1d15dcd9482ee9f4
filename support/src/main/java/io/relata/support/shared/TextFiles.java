package io.relata.support.shared;

import com.google.common.base.CharMatcher;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.Charsets;
import org.apache.commons.io.input.BOMInputStream;

/** The one place that turns users' files into text, however they were saved. */
public final class TextFiles {
  /** The largest text file that is read. */
  public static final int MAX_BYTES = 64 << 20;

  /** What stands for bytes that are not UTF-8. */
  public static final char UNREADABLE = '\uFFFD';

  public static final String NOT_UTF8 = "this is not UTF-8; save the file in that encoding";

  private static final CharMatcher NO_BREAK_SPACES = CharMatcher.anyOf("\u00A0\u202F\u2007\uFEFF");

  private TextFiles() {}

  /** Reads and {@linkplain #decode decodes} a file; any failure is bad input that names it. */
  public static String read(Path file) {
    try {
      return read(file, CodingErrorAction.REPORT);
    } catch (CharacterCodingException e) {
      String text = readSource(file);
      int line = 1 + CharMatcher.is('\n').countIn(text.substring(0, text.indexOf(UNREADABLE)));
      throw new BadInputException(name(file) + ":" + line + ": " + NOT_UTF8, e);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /**
   * The same for a language with comments, which may be in any encoding. What is not UTF-8 becomes
   * {@link #UNREADABLE}, for the parser to refuse anywhere else.
   */
  public static String readSource(Path file) {
    try {
      return read(file, CodingErrorAction.REPLACE);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static String read(Path file, CodingErrorAction onError) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, but a file is needed");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInputException(
            file + ": larger than the limit of " + (MAX_BYTES >> 20) + " MB");
      }
      String text = decode(bytes, onError);
      if (text.startsWith("\0")) {
        throw new BadInputException(
            name(file) + ": the file is damaged: it starts with zero bytes");
      }
      return text;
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

  /** UTF-8, or what a byte order mark says. */
  static String decode(byte[] bytes, CodingErrorAction onError) throws IOException {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()) {
      CharsetDecoder decoder =
          Charsets.toCharset(in.getBOMCharsetName(), StandardCharsets.UTF_8).newDecoder();
      return plain(
          decoder.onMalformedInput(onError).decode(ByteBuffer.wrap(in.readAllBytes())).toString());
    }
  }

  /** With LF for each line end, and spaces for the no-break ones that come with pasted text. */
  public static String plain(String text) {
    return NO_BREAK_SPACES.replaceFrom(text.replace("\r\n", "\n").replace('\r', '\n'), ' ');
  }
}
