package io.relata.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The DOMAIN argument, which every command has. */
// Picocli sets the fields.
@SuppressWarnings("NullAway.Init")
final class ProblemOptions {
  @Parameters(index = "0+", paramLabel = "DOMAIN", description = Problem.DOMAIN_HELP)
  private String domain;

  @Mixin private final RepositoryOption repository = new RepositoryOption();

  String name() {
    return domain;
  }

  Problem load(Console console) {
    return new Problem(repository.locate(domain), console);
  }
}
