package io.relata.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The seed of a command's random choices. */
final class SeedOption {
  @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
  private @Nullable Long seed;

  long value() {
    return given().orElse(0L);
  }

  Optional<Long> given() {
    return Optional.ofNullable(seed);
  }
}
