package io.relata.cli.internal.options;

import io.relata.cli.internal.inputs.UserClasses;
import io.relata.cli.internal.sources.ProblemSource;
import io.relata.model.BadInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A user's Java problem, in place of DOMAIN. */
final class ProblemOption {
  @Option(
      names = "--problem",
      paramLabel = "CLASS",
      description =
          "In place of DOMAIN: a public Problem on the --classpath. It gets the names in"
              + " --instances as typed.")
  @Nullable String className;

  Optional<ProblemSource> open(DomainOptions domain) {
    if (className != null && domain.name() != null) {
      throw new BadInputException("give DOMAIN or --problem, not both");
    }
    return Optional.ofNullable(className).map(UserClasses::problem).map(ProblemSource::new);
  }
}
