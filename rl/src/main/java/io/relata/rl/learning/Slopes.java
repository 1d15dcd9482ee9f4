package io.relata.rl.learning;

import com.google.common.primitives.Doubles;
import io.relata.policy.shared.choice.DrawGradients;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.choice.Trace;
import io.relata.rl.internal.update.UpdateSettings;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;

/**
 * Takes the derivatives of one step's term of a {@link Loss}, by the parts of its {@link Scores}.
 * All start at 0, and add up.
 */
public final class Slopes {
  private static final double BOUNDED_SHARE = 0.04;
  private static final double UNBOUNDED_SHARE = 0.5;
  private static final double AMPLE_ENTROPY = 4;

  private final Outputs byOutput;
  private final double[] byLogProbability;
  private final ObjDoubleConsumer<String> reports;
  private double byEntropy;
  private double bonus;
  private double byValue;

  Slopes(int draws, Outputs byOutput, ObjDoubleConsumer<String> reports) {
    this.byOutput = byOutput;
    this.reports = reports;
    byLogProbability = new double[draws];
  }

  /** By that of the whole action. */
  public void byLogProbability(double gradient) {
    for (int draw = 0; draw < byLogProbability.length; draw++) {
      byLogProbability[draw] += gradient;
    }
  }

  public void byLogProbability(int draw, double gradient) {
    byLogProbability[draw] += gradient;
  }

  public void byEntropy(double gradient) {
    byEntropy += gradient;
  }

  /**
   * Like {@code byEntropy(-weight)}, but safe for numbers. A bounded one starts out spread over its
   * range, and gets a small share. An unbounded one must find its magnitude, but could earn any
   * bonus by growing for ever, so its share turns negative.
   */
  public void entropyBonus(double weight) {
    bonus += weight;
  }

  public void byValue(double gradient) {
    byValue += gradient;
  }

  /** By {@link Candidates#output}. */
  public void byOutput(Candidates candidates, int candidate, double gradient) {
    byOutput.add(candidates.place(candidate), gradient);
  }

  /** Adds to a sum, whose mean over the batch's steps the {@link Gradient} has. */
  public void report(String name, double value) {
    reports.accept(name, value);
  }

  /**
   * Passes all on to the action head's outputs, but for the gradient by the value, which it
   * returns.
   */
  double finish(Trace trace, Outputs outputs, UpdateSettings settings) {
    if (byEntropy != 0
        || bonus != 0
        || Arrays.stream(byLogProbability).anyMatch(gradient -> gradient != 0)) {
      trace.differentiate(
          outputs,
          new DrawGradients(
              byLogProbability,
              byEntropy - bonus,
              settings.hasLogBarrier() ? -bonus : 0,
              own -> byEntropy - bonus * numberShare(own)),
          byOutput);
    }
    return byValue;
  }

  private static double numberShare(double unboundedEntropy) {
    return Double.isNaN(unboundedEntropy)
        ? BOUNDED_SHARE
        : UNBOUNDED_SHARE * Doubles.constrainToRange(AMPLE_ENTROPY - unboundedEntropy, -1, 1);
  }
}
