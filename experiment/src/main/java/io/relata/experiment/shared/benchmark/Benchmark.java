package io.relata.experiment.shared.benchmark;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Sets;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.RunResult;
import io.relata.experiment.RunSettings;
import io.relata.experiment.TestResult;
import io.relata.experiment.TrainingRun;
import io.relata.experiment.shared.ResultJson;
import io.relata.gnn.Compute;
import io.relata.gnn.shared.EngineChoice;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlFolder;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Trains one agent for each domain of a reference table, tests it on the table's instances, and
 * scores it against the planner there, as {@code relata benchmark} does. Running it again goes on
 * where it stopped.
 */
public final class Benchmark {
  private final Reference.Sheet sheet;
  private final Map<String, Collection<Reference>> domains;
  private final Map<String, Path> files;
  // Null on the direct track.
  private final @Nullable String instances;
  private final @Nullable Replanning replanning;
  private final double minutes;
  private final Budget budget;
  private final long seed;
  private final List<String> changes;
  private final RunSettings settings;
  private final Compute compute;
  private final Consumer<String> messages;

  private Benchmark(Builder builder) {
    sheet = Reference.read(builder.reference);
    domains =
        Multimaps.index(
                sheet.rows().stream()
                    .filter(row -> isWanted(row.domain(), builder.wanted))
                    .iterator(),
                Reference::domain)
            .asMap();
    if (domains.isEmpty()) {
      throw new BadInputException(
          builder.reference
              + " has no rows"
              + (builder.wanted.isEmpty() ? "" : " for " + builder.wanted));
    }
    files =
        Maps.toMap(
            domains.keySet(),
            domain ->
                JsonText.at(builder.reference.toString(), () -> builder.locator.apply(domain)));
    instances = builder.instances;
    replanning = builder.replanning;
    minutes = builder.minutes;
    budget = Budget.minutes(minutes);
    seed = builder.seed;
    changes = builder.changes;
    RunSettings changed = RunSettings.defaults();
    for (String change : changes) {
      changed = changed.with(change);
    }
    settings = changed;
    compute = builder.compute;
    messages = builder.messages;
  }

  private static boolean isWanted(String domain, List<String> parts) {
    return parts.isEmpty()
        || parts.stream()
            .anyMatch(
                part -> domain.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT)));
  }

  /**
   * Starts describing a benchmark.
   *
   * @param reference a table with the columns domain, instance, and _mean and _se for noop, random
   *     and a planner
   * @param locator gives the RDDL file of a domain that the table names
   */
  public static Builder builder(Path reference, Function<String, Path> locator) {
    return new Builder(reference, locator);
  }

  /**
   * Writes a run for each domain, and the scores, to a folder. The callbacks watch each run; if one
   * stops it, there is no result yet.
   */
  public Optional<BenchmarkResult> run(Path path, Callback... callbacks) throws IOException {
    BenchmarkFolder folder = new BenchmarkFolder(path);
    Map<String, JsonNode> defaults =
        folder.claim(
            replanning != null
                ? JsonText.object().put("searchMs", replanning.milliseconds()).put("seed", seed)
                : JsonText.object()
                    .put("instances", instances)
                    .put("minutes", minutes)
                    .put("seed", seed)
                    .putPOJO("set", changes));
    RunSettings all = settings;
    for (String key : Sets.difference(defaults.keySet(), settings.changes().keySet())) {
      all = all.with(key, requireNonNull(defaults.get(key)));
    }
    Map<String, List<Scoreboard.Row>> rows = new LinkedHashMap<>();
    for (Map.Entry<String, Collection<Reference>> entry : domains.entrySet()) {
      String domain = entry.getKey();
      List<String> tests = entry.getValue().stream().map(Reference::instance).toList();
      messages.accept(domain + " (" + (rows.size() + 1) + " of " + domains.size() + ")");
      if (!folder.returns(domain).keySet().containsAll(tests)) {
        if (!(replanning != null
            ? replan(replanning, domain, tests, folder, callbacks)
            : train(domain, tests, all, folder, callbacks))) {
          return Optional.empty();
        }
      }
      Map<String, Reference.Estimate> returns = folder.returns(domain);
      rows.put(
          domain,
          entry.getValue().stream()
              .map(test -> new Scoreboard.Row(test, requireNonNull(returns.get(test.instance()))))
              .toList());
    }
    BenchmarkResult result = Scoreboard.of(sheet.planner(), rows);
    folder.write(rows, result);
    return Optional.of(result);
  }

  /** Returns whether all episodes were played. */
  private boolean replan(
      Replanning track,
      String domain,
      List<String> tests,
      BenchmarkFolder folder,
      Callback... callbacks)
      throws IOException {
    RddlFolder rddl = RddlFolder.open(requireNonNull(files.get(domain)), messages);
    Optional<Map<String, Returns>> measured =
        track.play(
            Maps.toMap(tests, test -> rddl.instances(test).values().iterator().next()),
            seed,
            EngineChoice.jvmThreads(compute),
            messages,
            () -> Arrays.stream(callbacks).anyMatch(Callback::shouldStop));
    if (measured.isPresent()) {
      folder.write(domain, JsonText.object(), measured.get());
    }
    return measured.isPresent();
  }

  /** Returns whether the run finished. */
  private boolean train(
      String domain,
      List<String> tests,
      RunSettings all,
      BenchmarkFolder folder,
      Callback... callbacks)
      throws IOException {
    Path file = requireNonNull(files.get(domain));
    RddlFolder rddl = RddlFolder.open(file, messages);
    Map<String, RddlInstance> loaded =
        new LinkedHashMap<>(instances == null ? Map.of() : rddl.instances(instances));
    List<String> training = instances == null ? tests : List.copyOf(loaded.keySet());
    tests.forEach(
        test -> loaded.put(test, Iterables.getOnlyElement(rddl.instances(test).values())));
    // A file inside a jar has no path that could find it again.
    String name = file.getFileSystem().equals(FileSystems.getDefault()) ? file.toString() : domain;
    try (TrainingRun run =
        TrainingRun.builder(name, Problem.of(loaded))
            .instances(training)
            .test(tests)
            .budget(budget)
            .seed(seed)
            .settings(all)
            .compute(compute)
            .messages(messages)
            .resume(folder.run(domain))) {
      RunResult result = run.train(callbacks);
      if (result.finished()) {
        folder.write(
            domain,
            ResultJson.of(result.metrics()),
            Maps.transformValues(
                Maps.uniqueIndex(result.tests(), TestResult::instance), TestResult::agent));
      }
      return result.finished();
    }
  }

  /** Describes a benchmark. All of it has defaults. */
  public static final class Builder {
    private final Path reference;
    private final Function<String, Path> locator;
    private List<String> wanted = List.of();
    private @Nullable String instances = "1-5";
    private @Nullable Replanning replanning;
    private double minutes = 5;
    private long seed;
    private List<String> changes = List.of();
    private Compute compute = Compute.defaults();
    private Consumer<String> messages =
        message -> System.getLogger("io.relata").log(System.Logger.Level.INFO, message);

    private Builder(Path reference, Function<String, Path> locator) {
      this.reference = reference;
      this.locator = locator;
    }

    /** Keeps only the domains that have one of these in their names. */
    public Builder domains(List<String> parts) {
      wanted = List.copyOf(parts);
      return this;
    }

    /** To train on, as for {@link RddlFolder#instances}; 1-5 at first. */
    public Builder instances(String list) {
      instances = list;
      return this;
    }

    /** Trains on the test instances themselves, which is a planner's own task. */
    public Builder direct() {
      instances = null;
      return this;
    }

    /** Trains nothing, and replans for this long at each step of 10 episodes. */
    public Builder replanning(double milliseconds) {
      replanning = new Replanning(milliseconds);
      return this;
    }

    /** Of training for each domain; 5 at first. */
    public Builder minutes(double value) {
      minutes = value;
      return this;
    }

    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Changes to the default settings, each as for {@link RunSettings#with(String)}. */
    public Builder settings(List<String> assignments) {
      changes = List.copyOf(assignments);
      return this;
    }

    public Builder compute(Compute value) {
      compute = value;
      return this;
    }

    /** Where to say what a user should know. At first, that is logged. */
    public Builder messages(Consumer<String> receiver) {
      messages = receiver;
      return this;
    }

    /**
     * Reads the table, and finds its domains.
     *
     * @throws BadInputException naming the first row or setting that is wrong
     */
    public Benchmark build() {
      return new Benchmark(this);
    }
  }
}
