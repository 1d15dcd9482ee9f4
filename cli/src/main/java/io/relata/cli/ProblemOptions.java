package io.relata.cli;

import picocli.CommandLine.Parameters;

/** The DOMAIN argument, which every command has. */
// Picocli sets the fields.
@SuppressWarnings("NullAway.Init")
final class ProblemOptions {
  @Parameters(index = "0+", paramLabel = "DOMAIN", description = Problem.DOMAIN_HELP)
  private String domain;

  String name() {
    return domain;
  }

  Problem load(Console console) {
    return new Problem(domain, console);
  }
}
