package io.relata.cli.internal.display;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's words go: results to standard output, everything else to standard error. */
// Picocli sets the fields.
@SuppressWarnings("NullAway.Init")
public final class Console {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--json", description = "Print the result as one JSON document.")
  private boolean json;

  public PrintWriter messages() {
    return command.commandLine().getErr();
  }

  public PrintWriter out() {
    return command.commandLine().getOut();
  }

  public void say(String message) {
    messages().println(message);
  }

  public boolean wantsJson() {
    return json;
  }

  /** Prints the result in the form that was asked for. */
  public void result(JsonNode document, String text) {
    out().println(json ? JsonText.line(document) : text);
  }
}
