package io.relata.cli.internal.commands;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.InstanceOptions;
import io.relata.cli.internal.serving.JsonLines;
import io.relata.cli.internal.serving.VectorServer;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code relata serve}. */
@Command(
    name = "serve",
    description = {
      "Step copies of an instance for another program's learner, as arrays.",
      "It answers each line of JSON on standard input. In Python, this is relata.make."
    })
public final class ServeCommand implements Callable<Integer> {
  @Mixin private final InstanceOptions source = new InstanceOptions();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    try (source) {
      JsonLines.serve(new VectorServer(source.open(console))::answer, console.out());
    }
    return 0;
  }
}
