package io.relata.cli.internal.options;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The seed of a command's random choices. */
public final class SeedOption {
  @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
  private @Nullable Long seed;

  public long value() {
    return given().orElse(0L);
  }

  public Optional<Long> given() {
    return Optional.ofNullable(seed);
  }
}
