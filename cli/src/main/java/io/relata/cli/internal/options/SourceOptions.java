package io.relata.cli.internal.options;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.relata.analysis.Beliefs;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.BeliefProblem;
import io.relata.cli.internal.inputs.DomainFiles;
import io.relata.cli.internal.inputs.PddlFiles;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.experiment.Problem;
import io.relata.experiment.ProcessProblem;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.LocatedException;
import io.relata.rddl.RddlException;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.Settings;
import io.relata.wrappers.Wrappers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where environments come from: the DOMAIN argument, or another program. */
public final class SourceOptions implements AutoCloseable {
  private static final int MOST_INSTANCES = 10_000;

  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Option(
      names = "--env-command",
      paramLabel = "CMD",
      description =
          "In place of DOMAIN: a shell command that runs an environment, and speaks JSON lines.")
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

  private final Map<String, RddlInstance> selected = new LinkedHashMap<>();
  private final Map<String, PddlProblem> selectedProblems = new LinkedHashMap<>();
  private @Nullable DomainFiles files;
  private @Nullable ProcessProblem process;

  public void open(Console console) {
    if (domain.name() != null && command != null) {
      throw new BadInputException("give DOMAIN or --env-command, not both");
    }
    if (beliefs && (command != null || pddl().isPresent())) {
      throw new BadInputException("--beliefs needs an RDDL domain");
    }
    if (command != null) {
      Settings.checkBetween("--env-timeout", timeout, 0.001, 1e6);
      process = new ProcessProblem(command, Duration.ofMillis((long) (1000 * timeout)));
    } else if (pddl().isEmpty()) {
      files = domain.load(console);
    }
  }

  /**
   * The same, but an agent from a run's folder needs no DOMAIN. A command that a run names is never
   * started unasked.
   */
  public void open(Console console, Path agent) {
    Optional<RunOrigin> origin =
        domain.name() == null && command == null ? RunOrigin.of(agent) : Optional.empty();
    origin.ifPresent(
        found -> {
          domain.defaultTo(found);
          beliefs |= found.beliefs();
        });
    try {
      open(console);
    } catch (BadInputException e) {
      throw origin.isEmpty() || e instanceof RddlException || e instanceof LocatedException
          ? e
          : new BadInputException(
              "the problem that "
                  + agent
                  + " was trained on was not found, so give DOMAIN or --env-command: "
                  + e.getMessage(),
              e);
    }
  }

  /** Of the listed instances and some more; absent for another program. */
  public Optional<RunOrigin> origin(@Nullable String more) {
    return files()
        .map(DomainFiles::address)
        .or(() -> pddl().map(PddlFiles::address))
        .map(
            address ->
                RunOrigin.of(
                    address, Stream.of(list(), more).filter(Objects::nonNull).toList(), beliefs));
  }

  public Optional<PddlFiles> pddl() {
    return domain.pddl();
  }

  /** Of those that were selected; none unless the domain is in PDDL. */
  public Map<String, PddlProblem> pddlProblems(List<String> names) {
    return Maps.toMap(
        Iterables.filter(names, selectedProblems::containsKey),
        name -> requireNonNull(selectedProblems.get(name)));
  }

  /** Absent unless the domain is in RDDL. */
  public Optional<DomainFiles> files() {
    return Optional.ofNullable(files);
  }

  /** As the user gave it. */
  public String name() {
    return requireNonNull(command != null ? command : domain.name());
  }

  /** As the user listed them. */
  public @Nullable String list() {
    return domain.list();
  }

  /** Selects those of {@code --instances}. */
  public List<String> select(List<String> others) {
    return select(list(), others);
  }

  /**
   * Loads the listed instances or, without a list, those that come with the domain and are not
   * among {@code others}.
   */
  public List<String> select(@Nullable String list, List<String> others) {
    if (pddl().isPresent()) {
      Map<String, PddlProblem> problems = pddl().get().problemsOr(list, others);
      problems.forEach(selectedProblems::putIfAbsent);
      return List.copyOf(problems.keySet());
    }
    if (files == null) {
      return list == null
          ? List.of("1")
          : Splitter.on(',')
              .trimResults()
              .splitToStream(list)
              .flatMap(SourceOptions::expand)
              .distinct()
              .toList();
    }
    Map<String, RddlInstance> instances = files.instancesOr(list, others);
    selected.putAll(instances);
    return List.copyOf(instances.keySet());
  }

  private static Stream<String> expand(String item) {
    if (!item.matches("\\d{1,9}-\\d{1,9}")) {
      return Stream.of(item);
    }
    int first = Integer.parseInt(item.substring(0, item.indexOf('-')));
    int last = Integer.parseInt(item.substring(item.indexOf('-') + 1));
    Settings.checkBetween("the length of the range " + item, last - first + 1, 1, MOST_INSTANCES);
    return IntStream.rangeClosed(first, last).mapToObj(String::valueOf);
  }

  /** Of the instances that were selected. */
  public Problem problem() {
    if (process != null) {
      return process;
    }
    if (pddl().isPresent()) {
      return Problem.ofPddl(selectedProblems);
    }
    return beliefs
        ? new BeliefProblem(
            Problem.of(selected), ImmutableMap.copyOf(Maps.transformValues(selected, Beliefs::of)))
        : Problem.of(selected);
  }

  /** None for another program. */
  public List<RddlInstance> instances(List<String> names) {
    return names.stream().filter(selected::containsKey).map(selected::get).toList();
  }

  public BaseModel model(String instance) {
    if (files != null && !beliefs) {
      return files.domain().model();
    }
    Environment environment = problem().newEnvironment(instance);
    try {
      return Wrappers.modelOf(environment);
    } finally {
      environment.close();
    }
  }

  @Override
  public void close() {
    if (process != null) {
      process.close();
    }
  }
}
