package io.relata.experiment.classical;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Maps;
import com.google.common.collect.ObjectArrays;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Curriculum;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.Report;
import io.relata.experiment.RunResult;
import io.relata.experiment.RunSettings;
import io.relata.experiment.TrainingRun;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Evaluation;
import io.relata.rl.Measurement;
import io.relata.rl.Metrics;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a planner in a run folder, as {@code relata train} does for PDDL: first rules and a
 * ranking, and then a network from the plans that those found. Its agent file holds all three.
 *
 * @param name the domain's, for the report
 * @param minutes the most that it takes
 * @param seed null for that of the run that is resumed, or else 0
 * @param settings those of the network and its imitation
 */
public record ClassicalRun(
    String name,
    Map<String, PddlProblem> problems,
    double minutes,
    @Nullable Long seed,
    RunSettings settings,
    Compute compute,
    Consumer<String> messages) {
  private static final double LEARNING_SHARE = 0.8;
  private static final double NETWORK_SHARE = 0.1;
  private static final double ORDERING_SHARE = 0.06;
  private static final Duration FOR_A_TEST = Duration.ofSeconds(30);
  private static final int MOST_IMITATED = 40;
  private static final String TEACHER = "plans";
  // Keeps the rules and the ranking while the network's training overwrites the agent file.
  private static final String INTERIM = "planner.relata";

  /** Is told once the folder is the run's. */
  public interface Opening {
    void opened() throws IOException;
  }

  /** One episode on a test problem. */
  public record Test(String instance, boolean solved, Measurement agent) {}

  /** The metrics are the network's, and the seconds those of all the training. */
  public record Result(
      ClassicalPlanner planner,
      Metrics metrics,
      double seconds,
      boolean finished,
      List<Test> tests) {}

  /** Whether a folder holds such a run. */
  public static boolean isIn(Path folder) {
    Path config = new RunFolder(folder).config();
    return Files.exists(config)
        && RunFolder.read(config).at("/run/notes/teacher").asText().equals(TEACHER);
  }

  /** The network's share. */
  public Budget networkBudget() {
    return Budget.minutes(NETWORK_SHARE * minutes);
  }

  private Duration share(double share) {
    return Duration.ofNanos((long) (60e9 * minutes * share));
  }

  /**
   * Trains, and then plans for each test for up to 30 seconds. A run that is resumed keeps its
   * rules and its ranking, and goes on with its network.
   *
   * @throws BadInputException if the folder is not new or empty, or no problem was solved
   */
  public Result train(
      Path path,
      boolean resume,
      Map<String, PddlProblem> tests,
      Opening opening,
      Callback... callbacks)
      throws IOException {
    Stopwatch watch = Stopwatch.createStarted();
    RunFolder folder = new RunFolder(path);
    boolean resuming = resume && isIn(path);
    Budget budget = networkBudget();
    if (!resuming && !FolderLock.isBlank(path)) {
      throw new BadInputException(
          path + " is not empty; choose another --out, or continue a run in it with --resume");
    }
    BooleanSupplier stop = () -> Arrays.stream(callbacks).anyMatch(Callback::shouldStop);
    Curriculum curriculum = new Curriculum(problems.values(), stop, messages);
    ClassicalPlanner learned = resuming ? stored(folder) : learn(curriculum, path);
    TrainingRun.Builder builder =
        TrainingRun.builder(name, Problem.ofPddl(problems))
            .instances(resuming ? taught(folder) : namesOf(forNetwork(curriculum.solved())))
            .teacher(
                resuming ? learned.policy(problems.values(), share(0.02)) : curriculum.teacher())
            .note("teacher", TEACHER)
            .settings(
                (settings.changes().containsKey("graph") || resuming
                        ? settings
                        : settings.with("graph", "plain"))
                    .with("learner", "cloning"))
            .budget(budget)
            .compute(compute)
            .messages(messages);
    Optional.ofNullable(seed).ifPresent(builder::seed);
    try (TrainingRun run = resuming ? builder.resume(path) : builder.create(path)) {
      opening.opened();
      if (!Files.exists(path.resolve(INTERIM))) {
        run.agent().save(path.resolve(INTERIM));
      }
      learned.addTo(path.resolve(INTERIM));
      if (learned.rules().isPresent()) {
        AtomicFiles.write(path.resolve("rules.txt"), learned.rules().get().toString());
      }
      RunResult imitated = run.train(ObjectArrays.concat(callbacks, stopAtEnd(budget)));
      ClassicalPlanner planner =
          !stop.getAsBoolean()
              ? curriculum.ordered(learned.withNetwork(run.agent()), share(ORDERING_SHARE))
              : learned;
      planner.addTo(folder.agent());
      Files.delete(path.resolve(INTERIM));
      double seconds = watch.elapsed().toMillis() / 1e3;
      List<Test> results = new ArrayList<>();
      tests.forEach(
          (instance, problem) -> {
            if (!stop.getAsBoolean()) {
              results.add(test(instance, problem, planner));
            }
          });
      ResultsFile file =
          new ResultsFile(imitated.metrics(), !stop.getAsBoolean(), run.agent().choice());
      results.forEach(
          one ->
              file.add(
                  one.instance(),
                  problems.containsKey(one.instance()),
                  one.agent(),
                  Optional.empty(),
                  Optional.empty()));
      file.write(folder);
      Report.write(List.of(path), folder.report());
      return new Result(
          ClassicalPlanner.load(folder.agent(), domain()),
          imitated.metrics(),
          seconds,
          !stop.getAsBoolean(),
          results);
    }
  }

  /** Spares the episodes that would compare greedy play with sampling, since planning is greedy. */
  private static Callback stopAtEnd(Budget budget) {
    return new Callback() {
      private volatile boolean isSpent;

      @Override
      public void onUpdate(Metrics metrics) {
        isSpent = budget.progress(metrics.steps(), metrics.seconds()) == 1;
      }

      @Override
      public boolean shouldStop() {
        return isSpent;
      }
    };
  }

  static int threads(Compute compute) {
    return compute.threads() > 0 ? compute.threads() : Runtime.getRuntime().availableProcessors();
  }

  private PddlDomain domain() {
    return problems.values().iterator().next().domain();
  }

  /** What would stop the network's part is refused first, so that no learning is lost. */
  private ClassicalPlanner learn(Curriculum curriculum, Path path) throws IOException {
    problems.values().forEach(problem -> problem.groundedModel().actionRows());
    try (FolderLock lock = FolderLock.take(path)) {
      lock.tidy();
      return learn(curriculum);
    }
  }

  private ClassicalPlanner learn(Curriculum curriculum) {
    messages.accept(
        "Learning rules and a ranking from "
            + problems.size()
            + " problem(s), for up to "
            + share(LEARNING_SHARE).toSeconds()
            + " s.");
    ClassicalPlanner learned =
        curriculum.learn(
            share(LEARNING_SHARE), threads(compute), Objects.requireNonNullElse(seed, 0L));
    if (curriculum.solved().isEmpty()) {
      throw new BadInputException(
          "no training problem was solved in the time; add smaller ones, or give more --minutes");
    }
    return learned;
  }

  private ClassicalPlanner stored(RunFolder folder) {
    Path interim = folder.path().resolve(INTERIM);
    return ClassicalPlanner.load(
        ClassicalPlanner.isStoredIn(interim) ? interim : folder.agent(), domain());
  }

  private static List<String> taught(RunFolder folder) {
    return JsonText.texts(RunFolder.read(folder.config()).at("/run/instances"));
  }

  /** Evenly from the smallest to the largest. Each costs time before the network's first step. */
  private static List<PddlProblem> forNetwork(List<PddlProblem> solved) {
    int count = Math.min(MOST_IMITATED, solved.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> solved.get(i * solved.size() / count - 1))
        .toList();
  }

  private List<String> namesOf(List<PddlProblem> some) {
    return List.copyOf(Maps.filterValues(problems, some::contains).keySet());
  }

  private static Test test(String instance, PddlProblem problem, ClassicalPlanner planner) {
    CopyableEnvironment environment = problem.newEnvironment();
    Measurement measured =
        Evaluation.measure(
            planner.policy(List.of(problem), FOR_A_TEST),
            () -> environment,
            1,
            0,
            Integer.MAX_VALUE);
    return new Test(instance, environment.distanceToGoal() == 0, measured);
  }
}
