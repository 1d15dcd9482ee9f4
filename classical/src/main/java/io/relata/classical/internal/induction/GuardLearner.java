package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Ints;
import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleLiteral;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.shared.Element;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sat4j.core.VecInt;
import org.sat4j.maxsat.WeightedMaxSatDecorator;
import org.sat4j.pb.OptToPBSATAdapter;
import org.sat4j.pb.PseudoOptDecorator;
import org.sat4j.pb.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.TimeoutException;

/**
 * Finds by Max-SAT the simplest conditions and effects that keep a layer out of dead ends, and
 * refuse the fewest of its other steps.
 */
final class GuardLearner {
  private static final int SAFE_STEPS = 400;
  private static final int DEADLY_STEPS = 250;
  private static final int LISTED = 25;
  private static final long EFFORT = 4_000_000;
  private static final int DEAREST = 7;
  private static final int CONFLICTS = 3000;
  // Against 1 for refusing a safe step.
  private static final int PER_COST = 3;

  private final Lexicon lexicon;
  private final List<Element> inUse;
  private final SplittableRandom random;
  private final Map<StateGraph, Set<Integer>> steps = new LinkedHashMap<>();

  /** A demand, with the steps of each block that it refuses. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Filter(RuleLiteral demand, int cost, int[] refused) {}

  /** Samples the safe steps that the layer takes out of gaps. */
  GuardLearner(
      Lexicon lexicon,
      List<Element> inUse,
      List<Coverage> before,
      List<Coverage> after,
      SplittableRandom random) {
    this.lexicon = lexicon;
    this.inUse = inUse;
    this.random = random;
    for (int i = 0; i < before.size(); i++) {
      Coverage then = before.get(i);
      Coverage now = after.get(i);
      Set<Integer> own = new LinkedHashSet<>();
      int[] gaps = then.gaps();
      int wanted = SAFE_STEPS / before.size() + 1;
      for (int tries = 0; gaps.length > 0 && own.size() < wanted && tries < wanted; tries++) {
        for (int state :
            then.walk(tries % 2 == 0 ? 0 : gaps[random.nextInt(gaps.length)], random).toArray()) {
          int[] taken = now.isGap(state) ? new int[0] : now.edgesFrom(state);
          if (taken.length > 0 && own.size() < wanted) {
            own.add(taken[random.nextInt(taken.length)]);
          }
        }
      }
      steps.put(now.graph, own);
    }
  }

  /** Adds some of the steps into dead ends that the last try accepted, and tries again. */
  Optional<RuleLayer> guard(RuleLayer bare, List<Coverage> tried, Deadline deadline) {
    long failing = tried.stream().filter(one -> !one.deadly().isEmpty()).count();
    for (Coverage one : tried) {
      for (int i = 0; !one.deadly().isEmpty() && i <= DEADLY_STEPS / failing; i++) {
        Objects.requireNonNull(steps.get(one.graph))
            .add(one.deadly().get(random.nextInt(one.deadly().size())));
      }
    }
    TransitionSample probe = new TransitionSample();
    steps.forEach(
        (graph, edges) ->
            edges.forEach(
                edge -> probe.add(graph, new int[] {edge}, own -> !graph.leadsToDeadEnd(own))));
    List<Filter> chosen = choose(probe, filters(probe, deadline));
    return chosen.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RuleLayer(
                bare.aim(),
                chosen.stream().map(Filter::demand).toList(),
                bare.cost() + chosen.stream().mapToInt(Filter::cost).sum()));
  }

  private List<Filter> filters(TransitionSample probe, Deadline deadline) {
    double[] cautions = {0.5, 2, 10};
    List<Shortlist<Filter>> lists =
        Arrays.stream(cautions).mapToObj(caution -> new Shortlist<Filter>(LISTED)).toList();
    double safe = 1 + IntStream.of(probe.good.toArray()).map(Integer::bitCount).sum();
    LongIntHashMap cheapest = new LongIntHashMap();
    int[] refused = new int[probe.blocks()];
    Pool.Visitor judge =
        (feature, featureCost, number) -> {
          TransitionSample.Changes changes = TransitionSample.Changes.of(number);
          for (Check check : Check.values()) {
            // An effect also holds across the gaps of a sketch, and a condition may not.
            int cost = featureCost + (check.isCondition() ? 1 : 0);
            int saved = 0;
            int lost = 0;
            long signature = 0;
            for (int block = 0; block < refused.length; block++) {
              int failing = ~changes.passing(check, block);
              refused[block] = failing & (probe.good.buffer[block] | probe.deadly.buffer[block]);
              saved += Integer.bitCount(failing & probe.deadly.buffer[block]);
              lost += Integer.bitCount(failing & probe.good.buffer[block]);
              signature = (signature + refused[block]) * Seeds.GOLDEN;
            }
            if (saved > 0
                && !check.keyword(feature.kind()).isEmpty()
                && cost < cheapest.getOrDefault(signature, Integer.MAX_VALUE)) {
              cheapest.put(signature, cost);
              Supplier<Filter> filter =
                  Suppliers.memoize(
                      () -> new Filter(new RuleLiteral(check, feature), cost, refused.clone()));
              for (int list = 0; list < cautions.length; list++) {
                lists
                    .get(list)
                    .offer(Math.log(saved) - cautions[list] * lost / safe - 0.05 * cost, filter);
              }
            }
          }
        };
    new Pool(lexicon, probe.slices(lexicon), EFFORT, random, judge).list(inUse, DEAREST, deadline);
    return lists.stream().flatMap(Shortlist::items).distinct().toList();
  }

  /** Variable i + 1 says that filter i is chosen. */
  private static List<Filter> choose(TransitionSample probe, List<Filter> filters) {
    Map<List<Integer>, Integer> safe = new LinkedHashMap<>();
    Set<List<Integer>> deadly = new LinkedHashSet<>();
    for (int step = 0; step < probe.groupBlocks.size(); step++) {
      int block = probe.groupBlocks.get(step);
      int bit = probe.groupSteps.get(step);
      List<Integer> refusing =
          IntStream.rangeClosed(1, filters.size())
              .filter(variable -> (filters.get(variable - 1).refused()[block] & bit) != 0)
              .boxed()
              .toList();
      if ((probe.deadly.get(block) & bit) != 0) {
        deadly.add(refusing);
      } else {
        safe.merge(refusing, 1, Integer::sum);
      }
    }
    if (deadly.contains(List.<Integer>of())) {
      return List.of();
    }
    try {
      WeightedMaxSatDecorator clauses = new WeightedMaxSatDecorator(SolverFactory.newDefault());
      clauses.newVar(filters.size() + safe.size());
      for (List<Integer> refusing : deadly) {
        clauses.addHardClause(new VecInt(Ints.toArray(refusing)));
      }
      int variable = 0;
      for (Filter filter : filters) {
        clauses.addSoftClause(PER_COST * filter.cost(), new VecInt(new int[] {- ++variable}));
      }
      for (Map.Entry<List<Integer>, Integer> kind : safe.entrySet()) {
        clauses.addSoftClause(kind.getValue(), new VecInt(new int[] {++variable}));
        for (int refusing : kind.getKey()) {
          clauses.addHardClause(new VecInt(new int[] {-variable, -refusing}));
        }
      }
      OptToPBSATAdapter solver = new OptToPBSATAdapter(new PseudoOptDecorator(clauses));
      solver.setTimeoutOnConflicts(CONFLICTS);
      return !solver.isSatisfiable()
          ? List.of()
          : IntStream.of(solver.model())
              .filter(literal -> literal > 0 && literal <= filters.size())
              .mapToObj(literal -> filters.get(literal - 1))
              .toList();
    } catch (ContradictionException | TimeoutException none) {
      return List.of();
    }
  }
}
