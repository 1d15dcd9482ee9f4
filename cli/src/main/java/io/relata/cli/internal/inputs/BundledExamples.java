package io.relata.cli.internal.inputs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The domains that come with the command, as folders inside its jar. */
public final class BundledExamples {
  private BundledExamples() {}

  public static synchronized SortedMap<String, Path> folders() {
    try {
      URI uri =
          requireNonNull(BundledExamples.class.getResource("/io/relata/cli/examples")).toURI();
      SortedMap<String, Path> folders = new TreeMap<>();
      try (Stream<Path> entries = Files.list(path(uri))) {
        entries.forEach(folder -> folders.put(String.valueOf(folder.getFileName()), folder));
      }
      return folders;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Path path(URI uri) throws IOException {
    try {
      return Path.of(uri);
    } catch (FileSystemNotFoundException notOpenYet) {
      return FileSystems.newFileSystem(uri, Map.of()).provider().getPath(uri);
    }
  }
}
