package io.relata.analysis.internal.exact;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Layout;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.State;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Bayes' rule over the hidden states of one instance. Safe for many threads, which take turns. */
public final class BeliefFilter {
  private final InstanceRules internals;
  private final ExactTransitions dynamics;
  private final Layout layout;
  // By action and state: the reference of what follows, or MAX_VALUE until that is worked out.
  private final Map<Action, int[]> moves = new HashMap<>();
  // By state cell: how many values its marginal has, or 0 for a mean.
  private final int[] widths;
  private final Belief initial;
  private double[] onNodes = new double[0];

  /** Each state's probability, and each state cell's marginal. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Belief(double[] probabilities, double[][] marginals) {}

  public BeliefFilter(InstanceRules internals) {
    this.internals = internals;
    dynamics = new ExactTransitions(internals);
    layout = internals.instance().layout();
    widths =
        internals.instance().domain().fluents(Fluent.Kind.STATE).stream()
            .flatMapToInt(
                fluent ->
                    IntStream.generate(
                            () -> fluent.range().isSymbolic() ? layout.size(fluent.range()) : 0)
                        .limit(layout.count(fluent)))
            .toArray();
    initial = belief(new double[] {1});
  }

  public Belief initial() {
    return initial;
  }

  /** After an action, an observation, and the news that the episode goes on. */
  public synchronized Belief after(Belief before, Action action, State seen) {
    double[] prior = before.probabilities();
    int[] targets = targets(prior, action);
    double[] posterior = new double[dynamics.stateCount()];
    onNodes = Doubles.ensureCapacity(onNodes, dynamics.graph.nodeCount(), 0);
    IntStream.range(0, prior.length)
        .filter(state -> prior[state] > 0)
        .forEach(state -> ChanceGraph.put(targets[state], prior[state], posterior, onNodes));
    dynamics.graph.spread(posterior, onNodes);
    long[] cells = dynamics.rules.cells;
    internals.bridge().write(action, cells);
    internals.bridge().writeObserved(internals.bridge().grounded().index(seen), cells);
    for (int state = 0; state < posterior.length; state++) {
      if (dynamics.isEnd(state)) {
        posterior[state] = 0;
      } else if (posterior[state] > 0) {
        dynamics.loadAsNext(state);
        for (GroundRules.Rule rule : dynamics.rules.observation) {
          posterior[state] *= rule.chances().probability(cells[rule.cell]);
        }
      }
    }
    double total = Arrays.stream(posterior).sum();
    if (!(total > 0)) {
      throw new BadInputException("no hidden state explains the observation " + seen);
    }
    return belief(Arrays.stream(posterior).map(mass -> mass / total).toArray());
  }

  private int[] targets(double[] prior, Action action) {
    int[] known = moves.getOrDefault(action, new int[0]);
    int[] targets = Ints.ensureCapacity(known, prior.length, 0);
    Arrays.fill(targets, known.length, targets.length, Integer.MAX_VALUE);
    moves.put(action, targets);
    for (int state = 0; state < prior.length; state++) {
      if (prior[state] > 0 && targets[state] == Integer.MAX_VALUE) {
        dynamics.load(state);
        if (!dynamics.choose(action)) {
          throw new BadInputException(
              "whether "
                  + action
                  + " is legal depends on the hidden state, and beliefs cannot follow what then"
                  + " happens");
        }
        targets[state] = dynamics.move().next();
      }
    }
    return targets;
  }

  private Belief belief(double[] probabilities) {
    double[][] marginals =
        Arrays.stream(widths)
            .mapToObj(width -> new double[Math.max(1, width)])
            .toArray(double[][]::new);
    for (int state = 0; state < probabilities.length; state++) {
      if (probabilities[state] > 0) {
        dynamics.load(state);
        for (int cell = 0; cell < widths.length; cell++) {
          long value = dynamics.rules.cells[cell];
          marginals[cell][widths[cell] == 0 ? 0 : (int) value] +=
              probabilities[state] * (widths[cell] == 0 ? (double) value : 1);
        }
      }
    }
    return new Belief(probabilities, marginals);
  }
}
