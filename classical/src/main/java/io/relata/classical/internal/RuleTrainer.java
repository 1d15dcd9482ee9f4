package io.relata.classical.internal;

import com.google.common.collect.Lists;
import io.relata.classical.internal.induction.LayeredPolicy;
import io.relata.classical.internal.induction.RuleLearner;
import io.relata.classical.internal.induction.StateGraph;
import io.relata.classical.internal.rules.RuleRun;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.classical.internal.search.Solver;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Learns rule policies again and again, and keeps the best. Many threads may do so at once. */
public final class RuleTrainer {
  private static final double EXPANDING_SHARE = 0.12;
  private static final int MOST_STATES = 12_000;
  private static final int STATES_IN_ALL = 150_000;
  private static final int TOO_LARGE_IN_A_ROW = 12;
  private static final int EDGES_IN_A_LESSON = 160_000;
  private static final int GRAPHS_IN_A_LESSON = 20;
  private static final double SECONDS_EACH = 0.25;
  // So many tries without a better policy, and it is done; sooner if that one is whole.
  private static final int PATIENCE = 60;
  private static final int PATIENCE_WHEN_WHOLE = 20;

  private final PlanCache plans;
  private final Consumer<RuleSet> keeper;
  private final Consumer<String> notes;
  private final List<StateGraph> graphs = new ArrayList<>();
  private final Set<RuleSet> examined = ConcurrentHashMap.newKeySet();
  private @Nullable Graduate best;
  private int inVain;

  /** The gaps are in states that were searched for each step of its plans. */
  private record Graduate(LayeredPolicy draft, RuleSet rules, SolverScore score, double gaps) {
    @Override
    public String toString() {
      return rules.rules().size()
          + " rule(s)"
          + (gaps > 0 ? ", with search," : "")
          + " solve "
          + score.solved();
    }

    /** Solving counts most, then not searching, since both decide how far it will scale. */
    double merit(int tasks) {
      return 5.0 * score.solved() / tasks
          - 0.05 * Math.log1p(10 * gaps)
          + score.quality()
          - 0.0003 * rules.names().keySet().stream().mapToInt(Element::complexity).sum();
    }
  }

  /**
   * Expands the problems that are small enough.
   *
   * @param first the rules to beat
   * @param keeper is given each better policy, before that is announced
   */
  public RuleTrainer(
      PlanCache plans,
      @Nullable RuleSet first,
      Deadline deadline,
      Consumer<RuleSet> keeper,
      Consumer<String> notes) {
    this.keeper = keeper;
    this.plans = plans;
    this.notes = notes;
    if (first != null) {
      examine(LayeredPolicy.EMPTY, first, deadline);
    }
    Deadline expanding = deadline.share(EXPANDING_SHARE);
    int tooLarge = 0;
    for (Task task : plans.tasks()) {
      if (tooLarge < TOO_LARGE_IN_A_ROW
          && graphs.stream().mapToInt(StateGraph::size).sum() < STATES_IN_ALL
          && !task.objects().isEmpty()) {
        Optional<StateGraph> graph =
            StateGraph.of(task, MOST_STATES, graphs.isEmpty() ? deadline.share(0.3) : expanding);
        graph.ifPresent(graphs::add);
        tooLarge = graph.isPresent() ? 0 : tooLarge + 1;
      }
    }
  }

  public synchronized boolean isDone() {
    boolean isWhole = best != null && best.score().solvedAll() && best.gaps() == 0;
    return graphs.isEmpty() || inVain >= (isWhole ? PATIENCE_WHEN_WHOLE : PATIENCE);
  }

  /** One try, on some of the problems. */
  public void teach(long seed, Deadline deadline) {
    SplittableRandom random = new SplittableRandom(~seed);
    List<StateGraph> shuffled = new ArrayList<>(graphs);
    Collections.shuffle(shuffled, new Random(seed));
    List<StateGraph> lesson = new ArrayList<>();
    int edges = 0;
    // Small lessons are quick, and large ones rule out more coincidences.
    int mostEdges = EDGES_IN_A_LESSON >> random.nextInt(4);
    for (StateGraph graph : shuffled) {
      if (lesson.isEmpty()
          || (lesson.size() < GRAPHS_IN_A_LESSON && edges + graph.edges() <= mostEdges)) {
        lesson.add(graph);
        edges += graph.edges();
      }
    }
    List<LayeredPolicy> stages =
        new RuleLearner(lesson, seed).learn(start(random), deadline.share(0.8));
    // Late layers may fit only the small problems, so earlier stages get a turn unless it is whole.
    for (LayeredPolicy draft : Lists.reverse(stages)) {
      if (!examined.add(draft.rules()) || examine(draft, draft.rules(), deadline)) {
        break;
      }
    }
  }

  /** Every other try starts from a part of the best policy so far. */
  private synchronized LayeredPolicy start(SplittableRandom random) {
    inVain++;
    return best == null || best.draft().isEmpty() || random.nextBoolean()
        ? LayeredPolicy.EMPTY
        : best.draft().shaken(random);
  }

  /** Returns whether it solves all. */
  private boolean examine(LayeredPolicy draft, RuleSet rules, Deadline deadline) {
    double[] work = {0, 1};
    Solver solver =
        (world, own) -> {
          RuleRun run = new RuleRun(world, rules);
          Optional<List<GroundAction>> plan = run.solve(own);
          work[0] += plan.isPresent() ? (double) run.searched() : 0;
          work[1] += plan.map(List::size).orElse(0);
          return plan;
        };
    SolverScore score = new SolverScore(plans, 0, solver, SECONDS_EACH, deadline);
    Graduate graduate = new Graduate(draft, rules, score, work[0] / work[1]);
    int tasks = plans.tasks().size();
    synchronized (this) {
      if (score.solved() > 0 && (best == null || graduate.merit(tasks) > best.merit(tasks))) {
        keeper.accept(rules);
        if (best == null || graduate.merit(tasks) > best.merit(tasks) + 0.005) {
          inVain = 0;
          notes.accept(graduate + " of " + tasks + " training problems");
        }
        best = graduate;
      }
    }
    return score.solvedAll();
  }
}
