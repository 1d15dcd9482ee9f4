package io.relata.cli.internal.commands;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.SourceOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata check}. */
@Command(
    name = "check",
    description = {
      "Parse, type-check and ground; print the lifted model and each instance's size.",
      "With --problem or --env-command, play a few episodes and say what is wrong."
    })
public final class CheckCommand implements Callable<Integer> {
  @Mixin private final SourceOptions source = new SourceOptions();

  @Option(
      names = "--constants",
      description = "Also list every ground constant, with those at their defaults.")
  private boolean constants;

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() {
    try (source) {
      return source.open(console).check(source.list(), constants, console)
          ? 0
          : ExitCodes.BAD_INPUT;
    }
  }
}
