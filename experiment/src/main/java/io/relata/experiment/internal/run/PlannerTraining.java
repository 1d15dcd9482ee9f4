package io.relata.experiment.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Curriculum;
import io.relata.classical.Method;
import io.relata.classical.Planned;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.pddl.PddlProblem;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the learner {@code planner} adds to a run. Before the network trains, search, rules and a
 * ranking learn from each other, and their plans become its teacher. After it, all methods are put
 * in order.
 */
public final class PlannerTraining {
  public static final String LEARNER = "planner";
  // Of the budget in minutes, or of one minute where the budget is in steps.
  static final double NETWORK_SHARE = 0.1;
  private static final double LEARNING_SHARE = 0.8;
  // What a resumed run has at least, since it must solve its problems again.
  private static final double LEAST_LEARNING_SHARE = 0.15;
  private static final double TEACHER_SHARE = 0.02;
  private static final double ORDERING_SHARE = 0.06;
  private static final int MOST_IMITATED = 40;
  private static final Duration FOR_A_TEST = Duration.ofSeconds(30);

  private final Stopwatch watch = Stopwatch.createStarted();
  private final RunPlan plan;
  private final Map<String, PddlProblem> problems;
  private final PlannerFiles files;
  private final Consumer<String> messages;
  private final Curriculum curriculum;
  private final double minutes;
  private final PlannerFiles.Progress before;
  private ClassicalPlanner learned;
  private List<String> taught;
  private boolean hasLearned;
  private volatile BooleanSupplier stop = () -> false;
  private volatile @Nullable IOException failure;

  /**
   * Reads what the folder has so far, and writes nothing.
   *
   * @param classical gives each instance that can be planned for
   */
  public PlannerTraining(
      RunPlan plan,
      Function<String, Optional<PddlProblem>> classical,
      RunFolder folder,
      Consumer<String> messages) {
    this.plan = plan;
    this.messages = messages;
    problems =
        Maps.toMap(
            Iterables.concat(plan.instances(), plan.tests()),
            name ->
                classical
                    .apply(name)
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "learner=planner needs PDDL problems that leave nothing to chance,"
                                    + " which "
                                    + name
                                    + " is not")));
    // What would stop the network's part is refused first.
    training().forEach(problem -> problem.groundedModel().actionRows());
    files = new PlannerFiles(folder, training().get(0).domain());
    curriculum = new Curriculum(training(), () -> failure != null || stop.getAsBoolean(), messages);
    minutes = requireNonNull(plan.budget()).inMinutes().orElse(1);
    learned = files.planner(plan.init());
    before = files.progress();
    taught = before.taught();
    hasLearned = before.hasLearned();
  }

  private List<PddlProblem> training() {
    return Lists.transform(plan.instances(), this::problem);
  }

  private PddlProblem problem(String name) {
    return requireNonNull(problems.get(name));
  }

  /** Over all starts. */
  public double seconds() {
    return before.seconds() + watch.elapsed().toMillis() / 1e3;
  }

  private Duration share(double share) {
    return Duration.ofNanos((long) (60e9 * minutes * share));
  }

  public Budget networkBudget() {
    Budget budget = requireNonNull(plan.budget());
    return budget.inMinutes().isPresent() ? Budget.minutes(NETWORK_SHARE * minutes) : budget;
  }

  public void saveProgress() throws IOException {
    files.write(new PlannerFiles.Progress(seconds(), hasLearned, taught));
  }

  /**
   * Learns rules and a ranking unless that is done, and saves each improvement at once. The folder
   * must hold an agent file.
   *
   * @return what the network is to learn from, unless this was stopped
   */
  public Optional<RunPlan> learn(int threads, BooleanSupplier isStopped) throws IOException {
    stop = isStopped;
    keep(learned);
    if (!hasLearned) {
      Duration time =
          share(Math.max(LEAST_LEARNING_SHARE, LEARNING_SHARE - before.seconds() / 60 / minutes));
      messages.accept(
          "Learning rules and a ranking from "
              + plan.instances().size()
              + " problem(s), for up to "
              + time.toSeconds()
              + " s.");
      ClassicalPlanner best =
          curriculum.learn(learned, time, threads, requireNonNull(plan.seed()), this::keepOrStop);
      if (failure != null) {
        throw failure;
      }
      if (!stop.getAsBoolean()) {
        taught = taught.isEmpty() ? forNetwork(curriculum.solved()) : taught;
        hasLearned = !taught.isEmpty();
      }
      keep(best);
    }
    if (stop.getAsBoolean()) {
      return Optional.empty();
    }
    if (!hasLearned) {
      throw new BadInputException(
          "no training problem was solved in the time; start a run with smaller ones, or --resume"
              + " with more --minutes");
    }
    // The plans of an earlier start are not stored.
    Policy teacher =
        before.taught().isEmpty()
            ? curriculum.teacher()
            : learned.policy(training(), share(TEACHER_SHARE));
    return Optional.of(plan.taughtBy(teacher, taught, networkBudget()));
  }

  /** Evenly from the smallest to the largest. Each costs time before the network's first step. */
  private List<String> forNetwork(List<PddlProblem> solved) {
    int count = Math.min(MOST_IMITATED, solved.size());
    List<PddlProblem> chosen =
        IntStream.rangeClosed(1, count)
            .mapToObj(i -> solved.get(i * solved.size() / count - 1))
            .toList();
    return plan.instances().stream().filter(name -> chosen.contains(problem(name))).toList();
  }

  private void keep(ClassicalPlanner planner) throws IOException {
    learned = planner;
    files.keep(planner);
    saveProgress();
  }

  private void keepOrStop(ClassicalPlanner planner) {
    try {
      keep(planner);
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Tries each method, this network among them, and keeps the best first. */
  public void order(Agent network) throws IOException {
    ClassicalPlanner ordered =
        stop.getAsBoolean()
            ? learned
            : curriculum.ordered(learned.withNetwork(network), share(ORDERING_SHARE));
    keep(stop.getAsBoolean() ? learned : ordered);
  }

  public List<Method> methods() {
    return learned.order();
  }

  public Optional<Planned> test(String instance) {
    return learned.plan(problem(instance), FOR_A_TEST);
  }
}
