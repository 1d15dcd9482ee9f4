package io.relata.cli.internal.options;

import static java.util.Objects.requireNonNull;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.cli.internal.inputs.UserClasses;
import io.relata.cli.internal.sources.ProblemSource;
import io.relata.cli.internal.sources.Source;
import io.relata.experiment.Problem;
import io.relata.experiment.ProcessProblem;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.pddl.shared.LocatedException;
import io.relata.rddl.RddlException;
import io.relata.support.shared.Settings;
import io.relata.wrappers.Wrappers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where environments come from: the DOMAIN argument, a Java class or another program. */
public final class SourceOptions implements AutoCloseable {

  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Mixin private final ProblemOption problem = new ProblemOption();

  @Option(
      names = "--env-command",
      paramLabel = "CMD",
      description =
          "In place of DOMAIN: a shell command that runs an environment, and speaks JSON lines; or"
              + " - for the program that calls.")
  private @Nullable String command;

  @Option(
      names = "--env-timeout",
      paramLabel = "SECONDS",
      description = "How long that may take to answer. Default: ${DEFAULT-VALUE}.")
  private double timeout = 30;

  @Option(
      names = "--beliefs",
      description = "In a small POMDP, show the agent each hidden fact's exact probability.")
  private boolean beliefs;

  private @Nullable Source opened;

  public Source open(Console console) {
    if (command == null) {
      opened = problem.open(domain).map(Source.class::cast).orElseGet(() -> domain.load(console));
    } else if (domain.name() != null || problem.className != null) {
      throw new BadInputException(
          "give "
              + (domain.name() != null ? "DOMAIN" : "--problem")
              + " or --env-command, not both");
    } else {
      Settings.checkBetween("--env-timeout", timeout, 0.001, 1e6);
      opened =
          new ProblemSource(
              new ProcessProblem(command, Duration.ofMillis((long) (1000 * timeout))));
    }
    return opened;
  }

  /**
   * The same, but an agent from a run's folder needs no DOMAIN. A command that a run names is never
   * started unasked, and a class is looked for only on the user's class path.
   */
  public Source open(Console console, Path agent) {
    Optional<RunOrigin> origin =
        domain.name() == null && command == null && problem.className == null
            ? RunOrigin.of(agent)
            : Optional.empty();
    origin.ifPresent(
        found -> {
          if (UserClasses.isProblem(found.domain())) {
            problem.className = found.domain();
            domain.defaultTo(RunOrigin.instancesOf(agent));
          } else {
            domain.defaultTo(found);
          }
          beliefs |= found.beliefs();
        });
    try {
      return open(console);
    } catch (BadInputException e) {
      throw origin.isEmpty() || e instanceof RddlException || e instanceof LocatedException
          ? e
          : new BadInputException(
              "the problem that "
                  + agent
                  + " was trained on was not found, so give DOMAIN, --env-command, or a Java"
                  + " problem's --classpath: "
                  + e.getMessage(),
              e);
    }
  }

  /** Of the listed instances and some more; absent for a user's own environments. */
  public Optional<RunOrigin> origin(@Nullable String more) {
    return source()
        .address()
        .map(
            address ->
                RunOrigin.of(
                    address, Stream.of(list(), more).filter(Objects::nonNull).toList(), beliefs));
  }

  private Source source() {
    return requireNonNull(opened);
  }

  public boolean namesClass() {
    return problem.className != null;
  }

  /** As the user gave it. */
  public String name() {
    return Stream.of(command, problem.className, domain.name())
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow();
  }

  /** As the user listed them. */
  public @Nullable String list() {
    return domain.list();
  }

  /** Selects those of {@code --instances}. */
  public List<String> select(List<String> others) {
    return source().select(list(), others);
  }

  /** Of the instances that were selected. */
  public Problem problem() {
    return beliefs ? source().withBeliefs() : source().problem();
  }

  public BaseModel model(String instance) {
    return beliefs
        ? Wrappers.modelOf(problem().newEnvironment(instance))
        : source().model(instance);
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.close();
    }
  }
}
