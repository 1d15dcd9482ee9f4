package io.relata.rl.internal.collect;

import io.relata.policy.shared.experience.Input;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive steps of one episode.
 *
 * @param lastValue the value of the state after the last step; ignored if that step terminated
 * @param last that state, unless the step terminated
 * @param advantage of every step, if a {@link SharedBaseline} stands in for the critic
 */
public record Segment(
    List<StepRecord> transitions,
    double lastValue,
    @Nullable Input last,
    OptionalDouble advantage) {
  public Segment(List<StepRecord> transitions, double lastValue, @Nullable Input last) {
    this(transitions, lastValue, last, OptionalDouble.empty());
  }

  public Segment withTransitions(List<StepRecord> others) {
    return new Segment(others, lastValue, last, advantage);
  }

  /** Generalised advantage estimates (Schulman et al., 2016). */
  public double[] advantages(double lambda) {
    return advantages(lambda, step -> 1);
  }

  /**
   * V-trace (Espeholt et al., 2018), with both of its limits at 1: {@code A_t = min(1, ratio_t) *
   * (delta_t + discount * lambda * A_t+1)}, where {@code delta_t = r_t + discount * V_t+1 - V_t}.
   *
   * @param ratios by step: how many times as likely its action is now as when it was drawn
   */
  public double[] advantages(double lambda, IntToDoubleFunction ratios) {
    double[] advantages = new double[transitions.size()];
    double nextValue = lastValue;
    double nextAdvantage = 0;
    for (int t = advantages.length - 1; t >= 0; t--) {
      StepRecord step = transitions.get(t);
      advantages[t] =
          Math.min(1, ratios.applyAsDouble(t))
              * (step.reward()
                  + step.future() * (nextValue + lambda * nextAdvantage)
                  - step.value());
      nextValue = step.value();
      nextAdvantage = advantages[t];
    }
    return advantages;
  }
}
