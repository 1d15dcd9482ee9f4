package io.relata.experiment;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.data.Episode;
import io.relata.data.shared.DottedKeys;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.run.IdleSettings;
import io.relata.experiment.internal.run.LearnerFactory;
import io.relata.experiment.internal.run.PlannerTraining;
import io.relata.experiment.internal.run.Recorder;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.internal.run.Timetable;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.Baselines;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.gnn.shared.EngineChoice;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Learner;
import io.relata.rl.Metric;
import io.relata.rl.Metrics;
import io.relata.support.shared.Deadline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Trains an agent in a folder, with checkpoints, metrics, TensorBoard events and a report, as
 * {@code relata train} does. It holds the folder's lock until it is closed.
 */
public final class TrainingRun implements AutoCloseable {

  private final Timetable timetable;
  private final RunFolder folder;
  private final FolderLock lock;
  private final RunPlan plan;
  private final Problem problem;
  private final AllSettings settings;
  private final Agent agent;
  private final @Nullable PlannerTraining planner;
  private final @Nullable LearnerFactory chosen;
  private final int threads;
  private final Consumer<String> messages;
  private final boolean briefTests;

  private TrainingRun(Builder builder, Path path, boolean resume) throws IOException {
    Stopwatch opened = Stopwatch.createStarted();
    folder = new RunFolder(path);
    messages = builder.messages;
    briefTests = builder.briefTests;
    problem = builder.problem;
    boolean resuming = resume && Files.exists(folder.config());
    ResolvedRun resolved =
        new ResolvedRun(builder.plan(), builder.problem, builder.settings, folder, resuming);
    plan = resolved.plan;
    settings = resolved.settings;
    agent = resolved.agent;
    timetable = new Timetable(requireNonNull(plan.budget()), opened);
    agent.computeOn(builder.compute).forEach(messages);
    threads = EngineChoice.jvmThreads(builder.compute);
    LearnerFactory.checkTeacher(plan, settings);
    planner =
        settings.learner().equals(PlannerTraining.LEARNER)
            ? new PlannerTraining(plan, builder.problem::classical, folder, messages)
            : null;
    if (planner == null) {
      // Whatever the agent cannot act in is refused before a folder is made.
      Iterables.concat(plan.instances(), plan.tests()).forEach(this::tryActing);
    }
    chosen = planner == null ? LearnerFactory.of(plan, settings, agent) : null;
    IdleSettings.warnings(
            resolved.defaults,
            settings,
            agent,
            plan.teacher() != null && plan.teacher().policy() instanceof Search)
        .forEach(messages);
    if (!resuming && !FolderLock.isBlank(path) && !Files.exists(folder.config())) {
      throw new BadInputException(
          path + " exists, and is neither a run nor an empty folder; choose another --out");
    }
    lock = FolderLock.take(path);
    try {
      claim(resuming, resolved.earlier);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private void tryActing(String instance) {
    Environment environment = plan.environments(instance).get();
    Observation first = environment.reset(seed());
    if (!first.isFinal()) {
      agent.forEpisode().act(first, new SplittableRandom(seed()));
    }
    environment.close();
  }

  private void claim(boolean resuming, JsonNode earlier) throws IOException {
    if (!resuming && Files.exists(folder.config())) {
      throw new BadInputException(
          folder.path()
              + " holds a run already; continue it with --resume, or choose another --out");
    }
    if (resuming
        && FolderLock.isBlank(folder.checkpoints())
        && Files.exists(folder.agent())
        && Files.exists(folder.metrics())) {
      throw new BadInputException(
          folder.checkpoints()
              + " holds no checkpoint to resume from; start a new run from this one's agent with"
              + " --init");
    }
    lock.tidy();
    ObjectNode provenance = plan.provenance().put("engine", agent.engine().toString());
    DottedKeys.difference(
            ((ObjectNode) earlier.deepCopy()).retain("steps", "minutes", "engine"), provenance)
        .ifPresent(
            difference ->
                messages.accept(
                    "Resuming, but "
                        + difference
                        + ", so the agent will differ from an uninterrupted run's."));
    if (planner != null && resuming) {
      // An earlier version kept that in the file which is now replaced.
      planner.saveProgress();
    }
    RunFolder.write(folder.config(), settings.toJson().set("run", provenance));
  }

  /** Starts describing a run. The name is the problem's, for the report. */
  public static Builder builder(String name, Problem problem) {
    return new Builder(name, problem);
  }

  public Agent agent() {
    return agent;
  }

  /** What the callbacks' metrics count towards: for a planner, its network's share. */
  public Budget budget() {
    return planner != null ? planner.networkBudget() : requireNonNull(plan.budget());
  }

  private long seed() {
    return requireNonNull(plan.seed());
  }

  /** Every setting and the provenance, by dotted key. */
  public Map<String, String> parameters() {
    return ImmutableMap.copyOf(
        Maps.transformValues(
            DottedKeys.flatten(settings.toJson().set("run", plan.provenance())),
            value -> value.isTextual() ? value.asText() : value.toString()));
  }

  /**
   * Trains for what is left of the budget, saves the agent, and plays 100 episodes on each test
   * instance. A planner gets 30 seconds for each instead.
   */
  public RunResult train(Callback... callbacks) throws IOException {
    BooleanSupplier isStopped = () -> Arrays.stream(callbacks).anyMatch(Callback::shouldStop);
    return planner == null
        ? trainPolicy(isStopped, callbacks)
        : trainPlanner(planner, isStopped, callbacks);
  }

  private RunResult trainPolicy(BooleanSupplier isStopped, Callback... callbacks)
      throws IOException {
    Recorder recorder = new Recorder(folder, agent, plan);
    Metrics metrics = trainNetwork(plan, requireNonNull(chosen), recorder, callbacks);
    return finish(
        isStopped.getAsBoolean()
            ? new RunResult(metrics, false, List.of(), List.of(), List.of())
            : test(
                metrics,
                share -> Arrays.stream(callbacks).forEach(callback -> callback.onTesting(share))),
        Optional.of(recorder));
  }

  private RunResult trainPlanner(
      PlannerTraining phases, BooleanSupplier isStopped, Callback... callbacks) throws IOException {
    if (!Files.exists(folder.agent())) {
      folder.saveAgent(agent);
    }
    Optional<RunPlan> taught = phases.learn(threads, isStopped);
    Optional<Recorder> recorder = taught.map(part -> new Recorder(folder, agent, part));
    Metrics metrics =
        taught.isEmpty()
            ? new Metrics(0, 0, Map.of())
            : trainNetwork(
                taught.get(),
                LearnerFactory.of(taught.get(), settings, agent),
                recorder.orElseThrow(),
                callbacks);
    phases.order(agent);
    return finish(TestEvaluation.ofPlanner(phases, plan, metrics, isStopped), recorder);
  }

  /** There is a recorder if the network has trained. */
  private RunResult finish(RunResult result, Optional<Recorder> recorder) throws IOException {
    ResultsFile results =
        new ResultsFile(result.metrics(), result.finished(), agent.choice(), result.methods());
    result.warnings().forEach(results::warn);
    for (TestResult test : result.tests()) {
      boolean trained = plan.instances().contains(test.instance());
      results.add(
          test.instance(),
          trained,
          test.agent(),
          test.noop(),
          test.random(),
          test.baselines(),
          test.method());
    }
    results.write(folder);
    if (recorder.isPresent()) {
      recorder.get().writeLastEpisodes(result.finished(), timetable.episodeSeconds());
    }
    Report.write(List.of(folder.path()), folder.report());
    return result;
  }

  private Metrics trainNetwork(
      RunPlan part, LearnerFactory factory, Recorder recorder, Callback... callbacks)
      throws IOException {
    Learner learner =
        factory
            .learner()
            .withSeed(seed())
            .withNotes(messages)
            .withCheckpoints(folder.checkpoints(), settings.checkpoint().everySteps())
            .withCallback(recorder);
    for (Metric metric : metrics()) {
      learner = learner.withMetric(metric);
    }
    for (Callback callback : callbacks) {
      learner = learner.withCallback(callback);
    }
    if (!Files.exists(folder.baselines())) {
      RunFolder.write(
          folder.baselines(),
          Baselines.overall(
              Lists.transform(part.instances(), part::environments),
              Timetable.baselinesSeconds(budget())));
    }
    Metrics metrics;
    try {
      metrics = learner.train(agent, factory.tasks(), budget());
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    } catch (RuntimeException e) {
      // A failure must not cost what was learned.
      if (recorder.hasStarted()) {
        folder.saveAgent(agent);
      }
      throw e;
    }
    folder.saveAgent(agent);
    return metrics;
  }

  private List<Metric> metrics() {
    return Stream.concat(
            problem.metrics().stream(), settings.metrics().stream().map(AllSettings::metric))
        .toList();
  }

  private RunResult test(Metrics training, DoubleConsumer progress) {
    Deadline deadline = timetable.tests();
    List<String> instances = briefTests && plan.tests().isEmpty() ? plan.instances() : plan.tests();
    try {
      List<TestResult> tests =
          new TestEvaluation(plan, problem.baselines(), metrics(), agent, training, progress)
              .of(instances, briefTests, deadline);
      return new RunResult(
          training, true, tests, Shortfalls.of(agent, plan, tests, deadline), List.of());
    } catch (BadInputException e) {
      messages.accept("The agent is in " + folder.agent() + ", but testing it failed.");
      throw e;
    }
  }

  /** Frees the folder and the agent. */
  @Override
  public void close() throws IOException {
    agent.close();
    lock.close();
  }

  /** Describes a run. Only the instances must be given. */
  public static final class Builder {
    private final String name;
    private final Problem problem;
    private boolean briefTests;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private List<String> instances = List.of();
    private List<String> tests = List.of();
    private RunSettings settings = RunSettings.defaults();
    private @Nullable Budget budget;
    private @Nullable Long seed;
    private @Nullable Path init;
    private RunPlan.@Nullable Teacher teacher;
    private Compute compute = Compute.defaults();
    private Consumer<String> messages =
        message -> System.getLogger("io.relata").log(System.Logger.Level.INFO, message);

    private Builder(String name, Problem problem) {
      this.name = name;
      this.problem = problem;
    }

    /** To train on. */
    public Builder instances(List<String> names) {
      instances = List.copyOf(names);
      return this;
    }

    /** To evaluate on at the end. */
    public Builder test(List<String> names) {
      tests = List.copyOf(names);
      return this;
    }

    /**
     * Lets the agent, like the baselines, play fewer test episodes where those are slow. Without
     * test instances, it is tested on those that it trained on.
     */
    public Builder briefTests() {
      briefTests = true;
      return this;
    }

    public Builder settings(RunSettings value) {
      settings = value;
      return this;
    }

    /** One minute at first. */
    public Builder budget(Budget value) {
      budget = value;
      return this;
    }

    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** An agent file or run folder to start from. It decides the network and the graph. */
    public Builder init(Path agent) {
      init = agent;
      return note("init", agent.toString());
    }

    /** For the learners {@code cloning} and {@code dagger}. */
    public Builder teacher(Policy policy) {
      teacher = new RunPlan.Teacher(policy, List.of());
      return this;
    }

    /** For the learner {@code cloning}, in place of a teacher. */
    public Builder recordings(List<Episode> episodes) {
      teacher = new RunPlan.Teacher(null, List.copyOf(episodes));
      return this;
    }

    public Builder compute(Compute value) {
      compute = value;
      return this;
    }

    /** Adds to the provenance. A run resumes only with the same value. */
    public Builder note(String key, String value) {
      notes.put(key, value);
      return this;
    }

    /** Where to say what a user should know. At first, that is logged. */
    public Builder messages(Consumer<String> receiver) {
      messages = receiver;
      return this;
    }

    /**
     * Opens a new run.
     *
     * @throws BadInputException if the folder is not new or empty, or the description is wrong
     */
    public TrainingRun create(Path folder) throws IOException {
      return new TrainingRun(this, folder, false);
    }

    /**
     * Opens the run in a folder to go on from its last checkpoint, or a new one if there is none.
     * What was not set here is as it was.
     *
     * @throws BadInputException naming the first setting that differs
     */
    public TrainingRun resume(Path folder) throws IOException {
      return new TrainingRun(this, folder, true);
    }

    private RunPlan plan() {
      checkArgument(!instances.isEmpty(), "name at least one instance to train on");
      return new RunPlan(
          name,
          problem::newEnvironment,
          problem::fingerprint,
          problem.maker(instances),
          instances,
          tests,
          budget,
          seed,
          init,
          teacher,
          notes);
    }
  }
}
