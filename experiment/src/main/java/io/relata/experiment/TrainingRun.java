package io.relata.experiment;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.data.Episode;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.run.IdleSettings;
import io.relata.experiment.internal.run.LearnerFactory;
import io.relata.experiment.internal.run.Recorder;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.internal.run.Timetable;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.Baselines;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Learner;
import io.relata.rl.Metrics;
import io.relata.support.shared.Deadline;
import io.relata.wrappers.Wrappers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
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
  private final AllSettings settings;
  private final Agent agent;
  private final LearnerFactory lesson;
  private final Consumer<String> messages;
  private final boolean briefTests;

  private TrainingRun(Builder builder, Path path, boolean resume) throws IOException {
    folder = new RunFolder(path);
    messages = builder.messages;
    briefTests = builder.briefTests;
    boolean resuming = resume && Files.exists(folder.config());
    JsonNode earlier = resuming ? RunFolder.read(folder.config()).path("run") : JsonText.object();
    plan = builder.plan().completed(earlier);
    timetable = new Timetable(budget());
    Environment probe = plan.environments(plan.instances().get(0)).get();
    BaseModel model = resuming ? folder.asKnown(Wrappers.modelOf(probe)) : Wrappers.modelOf(probe);
    probe.close();
    Agent start =
        plan.init() == null || (resuming && hasCheckpoints())
            ? null
            : RunFolder.loadAgent(plan.init(), model);
    AllSettings defaults =
        start == null
            ? AllSettings.defaults(GraphConfig.defaults(model), NetworkConfig.defaults())
            : AllSettings.defaults(start.graph(), start.network());
    AllSettings base =
        resuming
            ? RunSettings.defaults().withFile(folder.config()).applyTo(defaults)
            : fitted(defaults, builder, start == null && model.hasNumericActions());
    settings = builder.settings.applyTo(base);
    if (resuming) {
      refuse(
          "a run resumes with its own settings, but ",
          DottedKeys.difference(base.toJson(), settings.toJson())
              .or(() -> plan.differenceFrom(earlier)));
    }
    if (start != null) {
      refuse(
          "a saved agent keeps its network and graph, but ",
          DottedKeys.difference(
              defaults.toJson(),
              AllSettings.defaults(settings.graphConfig(), settings.network()).toJson()));
    }
    agent =
        start != null
            ? start
            : Agent.create(model, settings.network(), settings.graphConfig(), seed());
    agent.computeOn(builder.compute).forEach(messages);
    // Whatever the agent cannot act in is refused before a folder is made.
    Iterables.concat(plan.instances(), plan.tests()).forEach(this::tryActing);
    lesson = LearnerFactory.of(plan, settings, agent);
    IdleSettings.warnings(
            base,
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
      claim(resuming, earlier);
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
        && !hasCheckpoints()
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
    RunFolder.write(folder.config(), settings.toJson().set("run", provenance));
  }

  /** With the defaults that depend on the problem. */
  private AllSettings fitted(AllSettings defaults, Builder builder, boolean mayDerive) {
    Map<String, JsonNode> changes = new HashMap<>();
    // Where no other instance is asked about, none need be made up.
    if (!plan.tests().isEmpty() && plan.instances().containsAll(plan.tests())) {
      changes.put("coach.madeUpShare", JsonText.MAPPER.valueToTree(0));
    }
    if (mayDerive && builder.settings.applyTo(defaults).graph() == defaults.graph()) {
      changes.put("derived", JsonText.MAPPER.valueToTree(builder.problem.derived()));
    }
    return defaults.with(changes);
  }

  private boolean hasCheckpoints() throws IOException {
    return !FolderLock.isBlank(folder.checkpoints());
  }

  private static void refuse(String lead, Optional<String> difference) {
    if (difference.isPresent()) {
      throw new BadInputException(lead + difference.get());
    }
  }

  /** Starts describing a run. The name is the problem's, for the report. */
  public static Builder builder(String name, Problem problem) {
    return new Builder(name, problem);
  }

  public Agent agent() {
    return agent;
  }

  public Budget budget() {
    return requireNonNull(plan.budget());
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
   * instance.
   */
  public RunResult train(Callback... callbacks) throws IOException {
    Recorder recorder = new Recorder(folder, agent, plan);
    Learner learner =
        lesson
            .learner()
            .withSeed(seed())
            .withNotes(messages)
            .withCheckpoints(folder.checkpoints(), settings.checkpoint().everySteps())
            .withCallback(recorder);
    for (String name : settings.metrics()) {
      learner = learner.withMetric(AllSettings.metric(name));
    }
    for (Callback callback : callbacks) {
      learner = learner.withCallback(callback);
    }
    if (!Files.exists(folder.baselines())) {
      RunFolder.write(
          folder.baselines(),
          Baselines.overall(
              Lists.transform(plan.instances(), plan::environments), timetable.baselinesSeconds()));
    }
    Metrics metrics;
    try {
      metrics = learner.train(agent, lesson.tasks(), budget());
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
    boolean finished = Arrays.stream(callbacks).noneMatch(Callback::shouldStop);
    RunResult result =
        finished
            ? test(
                metrics,
                share -> Arrays.stream(callbacks).forEach(callback -> callback.onTesting(share)))
            : new RunResult(metrics, false, List.of(), List.of());
    ResultsFile results = new ResultsFile(metrics, finished, agent.choice());
    result.warnings().forEach(results::warn);
    for (TestResult test : result.tests()) {
      boolean trained = plan.instances().contains(test.instance());
      results.add(test.instance(), trained, test.agent(), test.noop(), test.random());
    }
    results.write(folder);
    recorder.writeLastReport(finished, timetable.episodeSeconds());
    return result;
  }

  private RunResult test(Metrics training, DoubleConsumer progress) {
    Deadline deadline = timetable.tests();
    List<String> instances = briefTests && plan.tests().isEmpty() ? plan.instances() : plan.tests();
    try {
      List<TestResult> tests =
          new TestEvaluation(plan, agent, training, progress).of(instances, briefTests, deadline);
      return new RunResult(training, true, tests, Shortfalls.of(agent, plan, tests, deadline));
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
