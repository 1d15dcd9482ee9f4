package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.cli.Relata;
import io.relata.data.shared.JsonText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Stream;

/** What one run of the relata command did. */
record Command(int exit, String out, String err) {
  static Command run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Relata.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Command(exit, out.toString(), err.toString());
  }

  /** The launcher in a process of its own, for what only a process has: signals and variables. */
  static ProcessBuilder launcher(Object... arguments) {
    ProcessBuilder builder = new ProcessBuilder("../cli/src/dist/bin/relata");
    Arrays.stream(arguments).map(String::valueOf).forEach(builder.command()::add);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("RELATA_CLASSPATH", System.getProperty("java.class.path"));
    return builder.redirectErrorStream(true);
  }

  /** Runs with {@code --json}, expects success, and parses all of standard output. */
  static JsonNode json(Object... arguments) {
    Command command = run(Stream.concat(Arrays.stream(arguments), Stream.of("--json")).toArray());
    assertThat(command.exit()).as(command.err()).isZero();
    return JsonText.parse(command.out(), "standard output");
  }

  /** Expects exit code 2 and no stack trace, and returns the message. */
  static String refusal(Object... arguments) {
    Command command = run(arguments);
    assertThat(command.exit()).as(command.err()).isEqualTo(2);
    assertThat(command.out()).isEmpty();
    assertThat(command.err()).doesNotContain("\tat ");
    return command.err();
  }
}
