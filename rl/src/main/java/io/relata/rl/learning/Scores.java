package io.relata.rl.learning;

import com.google.common.primitives.Ints;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.choice.Trace;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a network's current weights make of a step: how likely its action is, and what its state is
 * worth.
 */
public final class Scores {
  private final int index;
  private final Trace trace;
  private final Outputs outputs;
  private final double value;
  private @Nullable Likelihood likelihood;

  Scores(int index, Trace trace, Outputs outputs, double value) {
    this.index = index;
    this.trace = trace;
    this.outputs = outputs;
    this.value = value;
  }

  /** The step's position among its batch's {@link Batch#steps}. */
  public int index() {
    return index;
  }

  /** The critic's value of the state, in the rewards' units. */
  public double value() {
    return value;
  }

  /**
   * How many random draws made the action: one for each choice of a ground action, of a value, or
   * to stop.
   */
  public int draws() {
    return trace.count();
  }

  /** Of the whole action; for reals, a log-density. */
  public double logProbability() {
    return likelihood().logProbability();
  }

  /** Of one draw, given those before it. */
  public double logProbability(int draw) {
    return likelihood().logProbabilities()[draw];
  }

  /** The sum of the draws' entropies. */
  public double entropy() {
    return likelihood().entropy();
  }

  /** What else each draw could have been. The draws of numbers are left out. */
  public List<Candidates> candidates() {
    List<Candidates> all = new ArrayList<>();
    trace.forEachPick(
        outputs,
        (places, probabilities, drawn) ->
            all.add(new Candidates(outputs, places, probabilities, Ints.indexOf(places, drawn))));
    return all;
  }

  private Likelihood likelihood() {
    if (likelihood == null) {
      likelihood = trace.score(outputs, value);
    }
    return likelihood;
  }
}
