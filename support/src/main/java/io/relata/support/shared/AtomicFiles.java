package io.relata.support.shared;

import static java.util.Objects.requireNonNull;

import io.relata.model.BadInputException;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Writes files so that a reader, or a crash, finds the old content or the new and nothing else. */
public final class AtomicFiles {
  private AtomicFiles() {}

  public static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static void write(Path file, byte[] content) throws IOException {
    Path target = file.toAbsolutePath();
    Files.createDirectories(requireNonNull(target.getParent()));

    Path partial = partial(target);
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        Channels.newOutputStream(channel).write(content);
        channel.force(true);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw naming(file, e);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /**
   * A name for a file in the making. Not by createTempFile, whose files only their owner can read.
   */
  public static Path partial(Path target) {
    return target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID());
  }

  /** Refuses a file that could not be written, before any work goes into it. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, but a file is needed");
    }
    Path first = file.toAbsolutePath();
    while (!Files.exists(requireNonNull(first.getParent()))) {
      first = first.getParent();
    }
    try {
      Files.delete(Files.createFile(partial(first)));
    } catch (IOException e) {
      throw new BadInputException(file + ": no file can be written in " + first.getParent(), e);
    }
  }

  /** Adds to the end of a file. A crash may leave a part of what is added. */
  public static void append(Path file, byte[] content) throws IOException {
    try {
      Files.write(file, content, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw naming(file, e);
    }
  }

  /** Whether a file is what a crash left of a write. */
  public static boolean isPartial(Path file) {
    return String.valueOf(file.getFileName())
        .matches("\\..*\\.\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  }

  /** A full disk's own exception names no file. */
  private static IOException naming(Path file, IOException cause) {
    IOException named = new FileSystemException(file.toString(), null, cause.getMessage());
    named.addSuppressed(cause);
    return named;
  }
}
