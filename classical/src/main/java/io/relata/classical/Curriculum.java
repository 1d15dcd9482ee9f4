package io.relata.classical;

import com.google.common.base.Throwables;
import io.relata.classical.internal.LearnedKnowledge;
import io.relata.classical.internal.PlanCache;
import io.relata.classical.internal.PlanPolicy;
import io.relata.classical.internal.RankingTrainer;
import io.relata.classical.internal.RuleTrainer;
import io.relata.classical.internal.SolverScore;
import io.relata.classical.internal.ranking.Ranking;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.classical.internal.search.Solver;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a {@link ClassicalPlanner} from a domain's training problems. It solves the small ones,
 * learns rules and rankings from them, solves larger ones with those, and keeps what does best.
 */
public final class Curriculum {
  private static final double RANKING_SHARE = 0.3;
  private static final double LARGEST_SHARE = 0.3;
  // Rules scale further than a search that is as quick on small problems.
  private static final double RULES_BONUS = 0.03;

  private final List<PddlProblem> problems;
  private final PlanCache book;
  private final BooleanSupplier isCalledOff;
  private final Consumer<String> notes;

  /**
   * Once {@code isCalledOff} is true, each method returns with what it has.
   *
   * @throws BadInputException if there is no problem, or one leaves something to chance
   */
  public Curriculum(
      Collection<PddlProblem> problems, BooleanSupplier isCalledOff, Consumer<String> notes) {
    if (problems.isEmpty() || !problems.stream().allMatch(PddlProblem::isDeterministic)) {
      throw new BadInputException("a curriculum needs problems that leave nothing to chance");
    }
    this.problems =
        problems.stream()
            .sorted(
                Comparator.comparingInt(
                    one -> one.task().objects().size() + one.task().goals().size()))
            .toList();
    book = new PlanCache(this.problems.stream().map(PddlProblem::task).toList());
    this.isCalledOff = isCalledOff;
    this.notes = notes;
  }

  private Deadline deadline(Duration time) {
    return Deadline.in(time.toNanos() / 1e9, isCalledOff);
  }

  /** Takes at most this long, and less once more tries find nothing better. */
  public ClassicalPlanner learn(Duration time, int threads, long seed) {
    return learn(ClassicalPlanner.of(problems.get(0).domain()), time, threads, seed, better -> {});
  }

  /**
   * The same, which goes on from a planner's rules and ranking.
   *
   * @param keeper is given each improvement, by one thread at a time
   */
  public ClassicalPlanner learn(
      ClassicalPlanner start,
      Duration time,
      int threads,
      long seed,
      Consumer<ClassicalPlanner> keeper) {
    LearnedKnowledge first = start.knowledge();
    Best best = new Best(first, keeper);
    Settings.checkBetween("the number of threads", threads, 1, 1024);
    Deadline deadline = deadline(time);
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CompletableFuture<RuleTrainer> school =
          CompletableFuture.supplyAsync(
              () -> new RuleTrainer(book, first.rules(), deadline, best::keep, notes), pool);
      CompletableFuture<Void> ranking =
          CompletableFuture.runAsync(
              () ->
                  new RankingTrainer(book, seed, best::keep)
                      .teach(first.ranking(), deadline.share(RANKING_SHARE)),
              pool);
      AtomicInteger tries = new AtomicInteger();
      Runnable teaching =
          () -> {
            while (!school.join().isDone() && !deadline.isOver()) {
              school.join().teach(Seeds.split(seed, tries.getAndIncrement()), deadline);
            }
          };
      IntStream.range(0, threads)
          .mapToObj(thread -> CompletableFuture.runAsync(teaching, pool))
          .toList()
          .forEach(CompletableFuture::join);
      ranking.join();
      // Where even the smallest problem is hard, it gets all the time that is left.
      if (book.plans().isEmpty()) {
        book.attempt(0, GreedySearch::solve, deadline);
      }
      return best.planner();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw e;
    } finally {
      pool.shutdown();
    }
  }

  /** The best rules and the best ranking so far. */
  private final class Best {
    private final Consumer<ClassicalPlanner> keeper;
    private @Nullable RuleSet rules;
    private @Nullable Ranking ranking;

    Best(LearnedKnowledge first, Consumer<ClassicalPlanner> keeper) {
      this.keeper = keeper;
      rules = first.rules();
      ranking = first.ranking();
    }

    synchronized void keep(RuleSet better) {
      rules = better;
      keeper.accept(planner());
    }

    synchronized void keep(Ranking better) {
      ranking = better;
      keeper.accept(planner());
    }

    synchronized ClassicalPlanner planner() {
      ClassicalPlanner planner =
          new ClassicalPlanner(problems.get(0).domain(), rules, ranking, null, List.of());
      return planner.withOrder(planner.methods());
    }
  }

  /** The problems that have a plan by now, from the smallest. */
  public List<PddlProblem> solved() {
    return book.plans().keySet().stream().map(problems::get).toList();
  }

  /** Follows the best plan so far in each of those, for a network to learn from. */
  public Policy teacher() {
    Map<Integer, List<GroundAction>> plans = book.plans();
    return new PlanPolicy(
        solved(),
        (problem, world) -> {
          world.restart();
          return PlanPolicy.advice(
              world, Objects.requireNonNull(plans.get(problems.indexOf(problem))));
        });
  }

  /**
   * Tries each of a planner's methods on the largest problems, and puts the best first. One that
   * does less than half as well is left out, unless it is search.
   */
  public ClassicalPlanner ordered(ClassicalPlanner planner, Duration time) {
    Deadline deadline = deadline(time);
    int first = (int) (problems.size() * (1 - LARGEST_SHARE));
    List<Method> methods = planner.methods();
    double secondsEach =
        deadline.secondsLeft() / methods.size() / Math.min(8, problems.size() - first);
    Map<Method, Double> promises = new EnumMap<>(Method.class);
    for (Method method : methods) {
      Solver solver =
          (world, own) -> planner.solver(method, problemOf(world), proof -> {}).solve(world, own);
      SolverScore exam =
          new SolverScore(
              book,
              first,
              solver,
              secondsEach,
              deadline.share(1.0 / (methods.size() - promises.size())));
      promises.put(
          method, exam.promise() + (method == Method.RULES && exam.solvedAll() ? RULES_BONUS : 0));
      notes.accept(
          JsonText.name(method)
              + " solved "
              + exam.solved()
              + " of the "
              + (problems.size() - first)
              + " largest training problems");
    }
    double best = Collections.max(promises.values());
    // A ranking does all that a network does here, and far more steps a second.
    if (promises.getOrDefault(Method.NETWORK, 0.0) <= promises.getOrDefault(Method.RANKING, 0.0)) {
      promises.remove(Method.NETWORK);
    }
    return planner.withOrder(
        methods.stream()
            .filter(
                method -> method == Method.SEARCH || promises.getOrDefault(method, 0.0) > best / 2)
            .sorted(Comparator.comparingDouble(method -> -promises.getOrDefault(method, 0.0)))
            .toList());
  }

  @SuppressWarnings("ReferenceEquality")
  private PddlProblem problemOf(MutableState world) {
    return problems.stream()
        .filter(problem -> problem.task() == world.task())
        .findAny()
        .orElseThrow();
  }
}
