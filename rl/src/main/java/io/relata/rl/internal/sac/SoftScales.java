package io.relata.rl.internal.sac;

import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.model.Step;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Transition;
import java.util.List;

/** The unit that rewards and advantages are measured in, and the temperature in that unit. */
public final class SoftScales {
  private static final double TEMPERATURE_RATE = 0.05;
  private static final int UNIT = 0;
  private static final int TEMPERATURE = 1;
  private static final int FIRST_ENTROPY = 2;

  private final double[] numbers;

  public SoftScales(Setup setup) {
    numbers = setup.newNumbers(0, 0.1, 0);
  }

  /** False until a reward has been seen. */
  public boolean areSet() {
    return unit() > 0;
  }

  double unit() {
    return numbers[UNIT];
  }

  public double temperature() {
    return numbers[TEMPERATURE];
  }

  /** Guesses the size of returns from some rewards, and tells the networks. */
  public void setFrom(Batch<Transition> batch, List<Network> networks) {
    List<Transition> steps = batch.steps();
    Stats rewards = Stats.of(steps.stream().mapToDouble(Transition::reward));
    double ending =
        steps.stream()
            .mapToDouble(step -> step.status() == Step.Status.TERMINATED ? 1 : 1 - step.discount())
            .average()
            .orElseThrow();
    double length = 1 / Math.max(0.02, ending);
    double middle = rewards.mean() * length / 2;
    numbers[UNIT] = Math.hypot(middle, rewards.populationStandardDeviation() * Math.sqrt(length));
    numbers[FIRST_ENTROPY] =
        Math.max(1e-3, steps.stream().mapToDouble(Transition::entropy).average().orElseThrow());
    if (areSet()) {
      networks.forEach(
          network -> network.adaptValues(batch, new double[] {middle - unit(), middle + unit()}));
    }
  }

  /** Moves the temperature so that the entropy nears a share of the first. */
  public void steerTemperature(double entropy, double wantedShare) {
    numbers[TEMPERATURE] =
        Doubles.constrainToRange(
            temperature()
                * Math.exp(TEMPERATURE_RATE * (wantedShare - entropy / numbers[FIRST_ENTROPY])),
            1e-5,
            10);
  }
}
