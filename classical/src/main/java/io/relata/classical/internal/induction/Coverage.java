package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.IntArrayList;
import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.RuleLiteral;
import io.relata.classical.internal.search.Groups;
import io.relata.classical.internal.search.OpenList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What some layers do in every state of one problem. Where none applies there is a gap, which is
 * taken to be crossed in the best way that later layers could, at a price. Immutable.
 */
final class Coverage {
  private static final byte FREE = 0;
  private static final byte BANNED = 1;
  private static final byte TAKEN = 2;

  final StateGraph graph;
  private final BitParallelEvaluator slices;
  private final double gapPrice;
  private final byte[] edges;
  private final BitSet covered;
  // The expected steps to the goal, with the price of the gaps.
  private final double[] values;
  private final IntArrayList deadly = new IntArrayList();
  private double loss;

  Coverage(StateGraph graph, BitParallelEvaluator slices, double gapPrice) {
    this(graph, slices, gapPrice, new byte[graph.edges()], new BitSet());
    evaluate();
  }

  private Coverage(
      StateGraph graph,
      BitParallelEvaluator slices,
      double gapPrice,
      byte[] edges,
      BitSet covered) {
    this.graph = graph;
    this.slices = slices;
    this.gapPrice = gapPrice;
    this.edges = edges;
    this.covered = covered;
    values = new double[graph.size()];
  }

  /** With one more layer, as if a perfect guard kept that from its {@link #deadly} edges. */
  Coverage with(RuleLayer layer) {
    Coverage next = new Coverage(graph, slices, gapPrice, edges.clone(), (BitSet) covered.clone());
    int[] aimed = values(layer.aim());
    List<int[]> guarded = layer.guards().stream().map(this::values).toList();
    Check kept = layer.kept().check();
    for (int edge = 0; edge < edges.length; edge++) {
      int from = graph.sources.get(edge);
      int to = graph.targets.get(edge);
      if (edges[edge] != FREE || !isGap(from)) {
        continue;
      }
      boolean accepted = layer.aim().check().holds(aimed[from], aimed[to]);
      for (int i = 0; accepted && i < guarded.size(); i++) {
        accepted = layer.guards().get(i).check().holds(guarded.get(i)[from], guarded.get(i)[to]);
      }
      if (accepted && graph.leadsToDeadEnd(edge)) {
        next.deadly.add(edge);
      } else if (accepted) {
        next.edges[edge] = TAKEN;
        next.covered.set(from);
      } else if (!kept.holds(aimed[from], aimed[to])) {
        next.edges[edge] = BANNED;
      }
    }
    next.evaluate();
    return next;
  }

  private int[] values(RuleLiteral literal) {
    return BitParallelEvaluator.unpack(slices.feature(literal.feature()));
  }

  /** Backwards from the goals. A covered state waits for all that its rule may lead to. */
  private void evaluate() {
    int[] options = new int[values.length];
    for (int edge = 0; edge < edges.length; edge++) {
      options[graph.sources.get(edge)] += edges[edge] == TAKEN ? 1 : 0;
    }
    int[] waiting = options.clone();
    Arrays.setAll(
        values,
        state -> options[state] > 0 || graph.goals.get(state) ? 0 : Double.POSITIVE_INFINITY);
    OpenList open = new OpenList();
    graph.goals.stream().forEach(goal -> open.add(0, goal));
    Groups arriving = graph.arriving();
    while (!open.isEmpty()) {
      int state = open.remove();
      for (int at = arriving.start(state); at < arriving.end(state); at++) {
        int edge = arriving.member(at);
        int before = graph.sources.get(edge);
        if (edges[edge] == TAKEN) {
          values[before] += (1 + values[state]) / options[before];
          if (--waiting[before] == 0) {
            open.add(values[before], before);
          }
        } else if (edges[edge] == FREE && Double.isInfinite(values[before])) {
          values[before] = 1 + gapPrice + values[state];
          open.add(values[before], before);
        }
      }
    }
    double total = 0;
    double least = 0;
    for (int state = 0; state < values.length; state++) {
      if (graph.steps(state) > 0) {
        total += waiting[state] > 0 ? Double.POSITIVE_INFINITY : values[state];
        least += graph.steps(state);
      }
    }
    loss = (total / least + values[0] / graph.steps(0)) / 2;
  }

  /**
   * The expected steps over the fewest, from the start and from any state. It is infinite if the
   * layers leave some state no way to the goal.
   */
  double loss() {
    return loss;
  }

  /** The edges into dead ends that the last layer accepts. */
  IntArrayList deadly() {
    return deadly;
  }

  boolean isGap(int state) {
    return graph.steps(state) > 0 && !covered.get(state);
  }

  int[] gaps() {
    return IntStream.range(0, values.length).filter(this::isGap).toArray();
  }

  /** Those that its rule accepts or, in a gap, that a later rule could. */
  int[] edgesFrom(int state) {
    byte wanted = covered.get(state) ? TAKEN : FREE;
    return IntStream.range(graph.firstEdges.get(state), graph.firstEdges.get(state + 1))
        .filter(edge -> edges[edge] == wanted)
        .toArray();
  }

  /** Of an edge from a gap. */
  boolean isBest(int edge) {
    return 1 + gapPrice + values[graph.targets.get(edge)] < values[graph.sources.get(edge)] + 0.5;
  }

  /** The gaps that one episode meets. */
  IntArrayList walk(int start, SplittableRandom random) {
    IntArrayList met = new IntArrayList();
    for (int state = start, steps = 0; graph.steps(state) > 0 && steps < values.length; steps++) {
      int[] ways = edgesFrom(state);
      if (isGap(state)) {
        met.add(state);
        ways = IntStream.of(ways).filter(this::isBest).toArray();
      }
      state = graph.targets.get(ways[random.nextInt(ways.length)]);
    }
    return met;
  }
}
