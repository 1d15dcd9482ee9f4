package io.relata.experiment.shared.classical;

import io.relata.classical.ClassicalPlanner;
import io.relata.experiment.Report;
import io.relata.experiment.RunSettings;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.Compute;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Evaluation;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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

  private static final Duration FOR_A_TEST = Duration.ofSeconds(30);

  /** Is told once the folder is the run's. */
  public interface Opening {
    void opened() throws IOException;
  }

  /** One episode on a test problem. */
  public record Test(String instance, boolean solved, Returns agent) {}

  /** The metrics are the network's, and the seconds those of all the training. */
  public record Result(
      ClassicalPlanner planner,
      Metrics metrics,
      double seconds,
      boolean finished,
      List<Test> tests) {}

  /** Whether a folder holds such a run. */
  public static boolean isIn(Path folder) {
    return new ClassicalFolder(folder).holdsARun();
  }

  /** The budget of such a run. */
  public static double minutesOf(Path folder, PddlDomain domain) {
    return new ClassicalFolder(folder).progress(domain).minutes();
  }

  /** The network's share. */
  public Budget networkBudget() {
    return Budget.minutes(ClassicalFolder.NETWORK_SHARE * minutes);
  }

  /**
   * Trains, and then plans for each test for up to 30 seconds. Each better set of rules or ranking
   * is saved at once, and a run that is resumed goes on where it was.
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
    boolean resuming = resume && isIn(path);
    if (!resuming && !FolderLock.isBlank(path)) {
      throw new BadInputException(
          path + " is not empty; choose another --out, or continue a run in it with --resume");
    }
    // What would stop the network's part is refused first.
    problems.values().forEach(problem -> problem.groundedModel().actionRows());
    ClassicalTraining training = new ClassicalTraining(this, path, resuming, callbacks);
    training.learnRules(opening);
    Metrics metrics = training.isStopped() ? new Metrics(0, 0, Map.of()) : training.learnNetwork();
    double seconds = training.seconds();
    RunFolder folder = new RunFolder(path);
    ClassicalPlanner planner = ClassicalPlanner.load(folder.agent(), domain());
    List<Test> results = new ArrayList<>();
    tests.forEach(
        (instance, problem) -> {
          if (!training.isStopped()) {
            results.add(test(instance, problem, planner));
          }
        });
    ResultsFile file =
        new ResultsFile(metrics, !training.isStopped(), Agent.load(folder.agent()).choice());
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
    return new Result(planner, metrics, seconds, !training.isStopped(), results);
  }

  static int threads(Compute compute) {
    return compute.threads() > 0 ? compute.threads() : Runtime.getRuntime().availableProcessors();
  }

  PddlDomain domain() {
    return problems.values().iterator().next().domain();
  }

  private static Test test(String instance, PddlProblem problem, ClassicalPlanner planner) {
    CopyableEnvironment environment = problem.newEnvironment();
    Returns measured =
        Evaluation.measure(
            planner.policy(List.of(problem), FOR_A_TEST),
            () -> environment,
            1,
            0,
            Integer.MAX_VALUE);
    return new Test(instance, environment.distanceToGoal() == 0, measured);
  }
}
