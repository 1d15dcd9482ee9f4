package io.relata.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The DOMAIN argument. */
// Picocli sets the fields.
@SuppressWarnings("NullAway.Init")
final class ProblemOptions {
  @Parameters(index = "0+", paramLabel = "DOMAIN", description = DomainFiles.DOMAIN_HELP)
  private String domain;

  @Mixin private final RepositoryOption repository = new RepositoryOption();

  DomainFiles load(Console console) {
    return new DomainFiles(repository.locate(domain), console);
  }
}
