package io.relata.experiment;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import com.google.common.primitives.Booleans;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.sweep.Build;
import io.relata.experiment.internal.tuning.Proposer;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.FrozenDefaults;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.policy.GraphConfig;
import io.relata.rl.Budget;
import io.relata.support.shared.Settings;
import io.relata.wrappers.Wrappers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Trains on domains times settings times seeds, and compares the settings. Each trial is a run
 * folder, so running a sweep again does only what is missing.
 */
public final class Sweep {
  static final int MOST_TRIALS = 100_000;

  private final List<Trial.Subject> subjects;
  private final List<Long> seeds;
  private final Budget budget;
  private final RunSettings base;
  private final List<Variant> variants;
  private final @Nullable SearchSpace search;
  private final int threads;
  private final Consumer<String> messages;
  private final Consumer<Progress> progress;
  private final Compute compute;
  private final BooleanSupplier stop;

  /** How many trials have ended, and a guess at the time left once there is one. */
  public record Progress(int done, int total, Optional<Duration> left) {}

  private Sweep(Builder builder) {
    subjects = List.copyOf(builder.subjects);
    seeds = builder.seeds;
    budget = builder.budget;
    base = builder.settings;
    search = builder.search;
    threads = builder.threads;
    messages = builder.messages;
    progress = builder.progress;
    compute = builder.compute;
    stop = builder.stop;
    if (subjects.isEmpty()) {
      throw new BadInputException("a sweep needs at least one domain");
    }
    if (Booleans.countTrue(search != null, !builder.grid.isEmpty(), !builder.variants.isEmpty())
        > 1) {
      throw new BadInputException("give only one of a grid, a search and variants");
    }
    if (search != null && search.axes().isEmpty()) {
      throw new BadInputException("the search has no ranges");
    }
    double candidates =
        search != null
            ? search.trials()
            : builder.grid.values().stream()
                .mapToDouble(List::size)
                .reduce(Math.max(1, builder.variants.size()), (a, b) -> a * b);
    Settings.checkBetween(
        "the number of trials", candidates * seeds.size() * subjects.size(), 1, MOST_TRIALS);
    variants =
        builder.variants.isEmpty()
            ? points(builder.grid)
            : builder.variants.stream()
                .map(one -> new Variant(base.with(one.settings().toJson()), one.build()))
                .toList();
    if (Set.copyOf(variants).size() < variants.size()) {
      throw new BadInputException("a variant is given twice");
    }
    variants.stream().map(Variant::build).filter(build -> !build.isEmpty()).forEach(Build::in);
    checkAgainstDomains(
        search == null
            ? Lists.transform(variants, Variant::settings)
            : Stream.concat(
                    Stream.of(base),
                    search.axes().stream()
                        .flatMap(
                            axis ->
                                axis.choices().stream()
                                    .map(choice -> base.with(axis.key(), choice))))
                .toList());
  }

  private List<Variant> points(Map<String, List<JsonNode>> grid) {
    List<String> keys = List.copyOf(grid.keySet());
    return Lists.cartesianProduct(List.copyOf(grid.values())).stream()
        .map(
            values -> {
              ObjectNode json = JsonText.object();
              IntStream.range(0, keys.size()).forEach(i -> json.set(keys.get(i), values.get(i)));
              return Variant.of(base.with(json));
            })
        .toList();
  }

  private void checkAgainstDomains(List<RunSettings> candidates) {
    for (Trial.Subject subject : subjects) {
      Environment probe = subject.problem().newEnvironment(subject.instances().get(0));
      BaseModel model = Wrappers.modelOf(probe);
      probe.close();
      Set<GraphConfig> graphs = new HashSet<>();
      for (RunSettings candidate : candidates) {
        AllSettings all =
            candidate.applyTo(
                AllSettings.defaults(GraphConfig.defaults(model), NetworkConfig.defaults()));
        if (all.needsTeacher()) {
          throw new BadInputException("a sweep has no teacher for the learner " + all.learner());
        }
        if (graphs.add(all.graphConfig())) {
          JsonText.at(subject.name(), () -> all.graphConfig().pipeline(model));
        }
      }
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Runs the trials on this machine. The folder must be new, empty or an earlier sweep's. */
  public SweepResult run(Path folder) throws IOException {
    return runAt(folder, null);
  }

  /** The same on a cluster, to which each {@link Problem} is sent by Java serialisation. */
  public SweepResult run(Path folder, Cluster cluster) throws IOException {
    return runAt(folder, cluster);
  }

  /**
   * Only trains, and leaves the scoring to the caller. Each trial's run is in the folder that its
   * domain and seed are given. The sweep must have one variant.
   *
   * @param cluster null for this machine
   * @throws BadInputException with the cause of the first trial that failed, once all have ended
   */
  public void train(BiFunction<String, Long, Path> folders, @Nullable Cluster cluster)
      throws IOException {
    checkState(search == null && variants.size() == 1, "the sweep must have one variant");
    List<Trial> trials = trials(variants, Map.of(), budget);
    List<Path> homes =
        Lists.transform(trials, trial -> folders.apply(trial.subject().name(), trial.seed()));
    try (TrialPool pool = pool(cluster)) {
      pool.run(trials, homes, 1);
    }
    for (int i = 0; i < trials.size(); i++) {
      if (!trials.get(i).isDone(homes.get(i))) {
        throw new BadInputException(homes.get(i) + " failed: " + Trial.error(homes.get(i)));
      }
    }
  }

  private TrialPool pool(@Nullable Cluster cluster) {
    return new TrialPool(cluster, threads, plan(), messages, progress, stop);
  }

  private SweepResult runAt(Path folder, @Nullable Cluster cluster) throws IOException {
    for (Trial.Subject subject : subjects) {
      if (subject.validation().isEmpty()) {
        throw new BadInputException("the domain " + subject.name() + " lacks instances");
      }
    }
    Path marker = folder.resolve("sweep.json");
    JsonNode description =
        Files.exists(marker)
            ? RunFolder.read(marker)
            : FrozenDefaults.addTo(JsonText.object().put("kind", "sweep"));
    Map<String, JsonNode> defaults =
        JsonText.at(marker.toString(), () -> FrozenDefaults.of(description));
    if (!Files.exists(marker) && !FolderLock.isBlank(folder)) {
      throw new BadInputException(
          folder + " exists, and is neither a sweep nor an empty folder; choose another --out");
    }
    try (FolderLock lock = FolderLock.take(folder);
        TrialPool pool = pool(cluster)) {
      Rung trials =
          (candidates, share) ->
              run(pool, folder, trials(candidates, defaults, part(share)), share);
      lock.tidy();
      if (!Files.exists(marker)) {
        RunFolder.write(marker, (ObjectNode) description);
      }
      List<SweepResult.Outcome> rung =
          search == null ? trials.run(variants, 1) : explore(trials, search);
      List<SweepResult.Outcome> all = new ArrayList<>(rung);
      for (int next = 1; next < rungs(); next++) {
        List<Variant> ranked = Lists.transform(Standings.of(rung), SweepResult.Standing::variant);
        rung = trials.run(ranked.subList(0, (ranked.size() + 1) / 2), share(next));
        all.addAll(rung);
      }
      SweepResult result =
          new SweepResult(all, Standings.of(rung), search == null ? Comparison.of(all) : List.of());
      SweepFiles.write(folder, result, rung);
      progress.accept(new Progress(all.size(), all.size(), Optional.of(Duration.ZERO)));
      return result;
    }
  }

  private int rungs() {
    return search == null ? 1 : search.rungs();
  }

  private double share(int rung) {
    return Math.pow(2, rung + 1 - rungs());
  }

  /** Each trial's share of the budget. */
  private List<Double> plan() {
    List<Double> shares = new ArrayList<>();
    for (int rung = 0, left = search == null ? variants.size() : search.trials();
        rung < rungs();
        rung++, left = (left + 1) / 2) {
      shares.addAll(Collections.nCopies(left * seeds.size() * subjects.size(), share(rung)));
    }
    return shares;
  }

  /**
   * A search's first rung. Its proposals depend only on the seeds and the results, so they repeat.
   */
  private List<SweepResult.Outcome> explore(Rung trials, SearchSpace space) throws IOException {
    Proposer proposer = space.proposer(seeds.get(0));
    List<RunSettings> tried = new ArrayList<>();
    List<SweepResult.Outcome> outcomes = new ArrayList<>();
    while (tried.size() < space.trials()) {
      Map<RunSettings, SweepResult.Standing> standings =
          Maps.uniqueIndex(Standings.of(outcomes), SweepResult.Standing::settings);
      List<RunSettings> batch =
          proposer
              .next(
                  Math.min(space.batch(), space.trials() - tried.size()),
                  tried.stream()
                      .map(settings -> requireNonNull(standings.get(settings)).score())
                      .toList())
              .stream()
              .map(point -> space.at(point, base))
              .toList();
      if (batch.isEmpty()) {
        messages.accept("The ranges hold only " + tried.size() + " different settings.");
        break;
      }
      tried.addAll(batch);
      outcomes.addAll(trials.run(Lists.transform(batch, Variant::of), share(0)));
    }
    return outcomes;
  }

  /** Runs some variants' trials on a share of the budget. */
  private interface Rung {
    List<SweepResult.Outcome> run(List<Variant> candidates, double share) throws IOException;
  }

  private static List<SweepResult.Outcome> run(
      TrialPool pool, Path folder, List<Trial> trials, double share) throws IOException {
    List<Path> homes =
        trials.stream().map(trial -> folder.resolve("trials").resolve(trial.id())).toList();
    pool.run(trials, homes, share);
    return Streams.zip(trials.stream(), homes.stream(), Trial::outcome).toList();
  }

  private Budget part(double share) {
    return budget.inSteps().isPresent()
        ? Budget.steps((long) Math.ceil(share * budget.inSteps().getAsLong()))
        : Budget.minutes(share * budget.inMinutes().orElseThrow());
  }

  private List<Trial> trials(
      List<Variant> candidates, Map<String, JsonNode> defaults, Budget part) {
    List<Trial> trials = new ArrayList<>();
    for (Trial.Subject subject : subjects) {
      for (Variant variant : candidates) {
        // Another build has defaults of its own.
        RunSettings settings =
            variant.settings().over(variant.build().isEmpty() ? defaults : Map.of());
        seeds.forEach(
            seed -> trials.add(new Trial(subject, variant, settings, seed, part, compute)));
      }
    }
    return trials;
  }

  /** Describes a sweep. Only a domain must be given. */
  public static final class Builder {
    private final List<Trial.Subject> subjects = new ArrayList<>();
    private final Map<String, List<JsonNode>> grid = new LinkedHashMap<>();
    private List<Variant> variants = List.of();
    private List<Long> seeds = List.of(0L);
    private Budget budget = Budget.minutes(1);
    private RunSettings settings = RunSettings.defaults();
    private @Nullable SearchSpace search;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Consumer<String> messages =
        message -> System.getLogger("io.relata").log(System.Logger.Level.INFO, message);
    private Consumer<Progress> progress = ignored -> {};

    private Compute compute = Compute.defaults().withThreads(1);
    private BooleanSupplier stop = () -> false;

    private Builder() {}

    /** Adds a domain, with the instances to train on and those that score a trial. */
    public Builder domain(
        String name, Problem problem, List<String> instances, List<String> validation) {
      if (instances.isEmpty()
          || subjects.stream().anyMatch(subject -> subject.name().equals(name))) {
        throw new BadInputException(
            "the domain " + name + (instances.isEmpty() ? " lacks instances" : " is given twice"));
      }
      subjects.add(
          new Trial.Subject(
              name, problem, ImmutableList.copyOf(instances), ImmutableList.copyOf(validation)));
      return this;
    }

    public Builder seeds(long... values) {
      seeds = Arrays.stream(values).boxed().toList();
      if (seeds.isEmpty() || Set.copyOf(seeds).size() < seeds.size()) {
        throw new BadInputException("the seeds must be at least one, and all different");
      }
      return this;
    }

    /** Of one trial; a minute at first. */
    public Builder budget(Budget value) {
      budget = value;
      return this;
    }

    /** What all trials share. */
    public Builder settings(RunSettings value) {
      settings = value;
      return this;
    }

    /** Adds a setting whose values are each tried with all of the others'. */
    public Builder grid(String key, List<?> values) {
      grid.put(key, SearchSpace.choices(key, values));
      return this;
    }

    /** In place of a grid. Each is compared with the first. */
    public Builder variants(List<Variant> values) {
      variants = List.copyOf(values);
      return this;
    }

    /** In place of a grid. */
    public Builder search(SearchSpace space) {
      search = space;
      return this;
    }

    /** How many trials run at once on this machine; at first, one for each core. */
    public Builder threads(int count) {
      Settings.checkBetween("the number of threads", count, 1, 4096);
      threads = count;
      return this;
    }

    /** What each trial runs on; at first, one thread. */
    public Builder compute(Compute value) {
      compute = value;
      return this;
    }

    /**
     * Once this is true, the trials on this machine save a checkpoint, and a {@link
     * CancellationException} ends the sweep.
     */
    public Builder until(BooleanSupplier isCalledOff) {
      stop = isCalledOff;
      return this;
    }

    /** Where to say what a user should know. At first, that is logged. */
    public Builder messages(Consumer<String> receiver) {
      messages = receiver;
      return this;
    }

    /** Is told many times a second. */
    public Builder progress(Consumer<Progress> receiver) {
      progress = receiver;
      return this;
    }

    /**
     * Checks all the settings against all the domains.
     *
     * @throws BadInputException naming the first that cannot be
     */
    public Sweep build() {
      return new Sweep(this);
    }
  }
}
