package io.relata.rl.internal.collect;

import io.relata.model.Step;
import io.relata.policy.shared.experience.Input;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive steps of one episode.
 *
 * @param lastValue the value of the state after the last step; ignored if that step terminated
 * @param last that state, unless the step terminated
 */
public record Segment(List<Taken> transitions, double lastValue, @Nullable Input last) {
  public Segment(List<Taken> transitions, double lastValue) {
    this(transitions, lastValue, null);
  }

  /**
   * Generalised advantage estimates (Schulman et al., 2016): {@code A_t = delta_t + discount *
   * lambda * A_t+1}, where {@code delta_t = r_t + discount * V_t+1 - V_t}.
   */
  public double[] advantages(double lambda) {
    double[] advantages = new double[transitions.size()];
    double nextValue = lastValue;
    double nextAdvantage = 0;
    for (int t = advantages.length - 1; t >= 0; t--) {
      Taken step = transitions.get(t);
      double discount = step.status() == Step.Status.TERMINATED ? 0 : step.discount();
      advantages[t] =
          step.reward() + discount * (nextValue + lambda * nextAdvantage) - step.value();
      nextValue = step.value();
      nextAdvantage = advantages[t];
    }
    return advantages;
  }
}
