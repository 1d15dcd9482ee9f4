package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The RDDL files of rddlrepository with pyRDDLGym's results, which are not part of the project. */
public final class Corpus {
  private Corpus() {}

  /** Skips the calling test if the corpus is absent. */
  public static Path root() {
    Path root =
        Path.of(Objects.requireNonNullElse(System.getenv("RELATA_CORPUS"), "../../shared/rddl"));
    assumeTrue(
        Files.isDirectory(root),
        "no RDDL corpus at " + root.toAbsolutePath().normalize() + "; set RELATA_CORPUS");
    return root;
  }

  /** The files whose names match, in order. */
  static List<Path> files(String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(root())) {
      List<Path> files =
          all.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
      assertThat(files).isNotEmpty();
      return files;
    }
  }

  /** The lowest N for which a domain's folder has {@code instance<N>.rddl}. */
  public static int lowestInstance(Path folder) {
    return IntStream.range(0, 100)
        .filter(number -> Files.exists(folder.resolve("instance" + number + ".rddl")))
        .findFirst()
        .orElseThrow();
  }
}
