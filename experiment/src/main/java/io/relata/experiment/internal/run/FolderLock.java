package io.relata.experiment.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closeables;
import io.relata.model.BadInputException;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Keeps a second process, or a second run in this one, out of a folder. A crash frees it. */
public final class FolderLock implements AutoCloseable {
  private static final String FILE = ".lock";
  // Closing any channel to the file would free this process's lock, so a second is never opened.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Makes the folder if need be. */
  public static FolderLock take(Path folder) throws IOException {
    try {
      Path real = Files.createDirectories(folder).toRealPath();
      if (HELD.add(real)) {
        FileChannel channel = null;
        boolean locked = false;
        try {
          channel =
              FileChannel.open(
                  real.resolve(FILE),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE,
                  LinkOption.NOFOLLOW_LINKS);
          locked = channel.tryLock() != null;
        } finally {
          if (!locked) {
            Closeables.close(channel, true);
            HELD.remove(real);
          }
        }
        if (locked) {
          return new FolderLock(real, requireNonNull(channel));
        }
      }
    } catch (FileSystemException e) {
      throw new BadInputException(folder + ": a run cannot be kept here: " + e, e);
    }
    throw new BadInputException(
        folder + " is in use by another process; wait for that to end, or choose another folder");
  }

  /** Whether a path is a folder with nothing in it that a user could miss, or does not exist. */
  public static boolean isBlank(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return !Files.exists(folder);
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.allMatch(entry -> entry.endsWith(FILE) || AtomicFiles.isPartial(entry));
    }
  }

  /** Removes what a crash left of unfinished writes. */
  public void tidy() throws IOException {
    try (Stream<Path> entries = Files.walk(folder, 2)) {
      for (Path entry : entries.filter(AtomicFiles::isPartial).toList()) {
        Files.delete(entry);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (channel.isOpen()) {
      channel.close();
      HELD.remove(folder);
    }
  }
}
