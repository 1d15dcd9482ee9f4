package io.relata.planning.internal.plan;

import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows the gradient from the best plan for a few steps, and scores each exactly. The step size
 * grows while the last step is the best, and shrinks when none gains.
 */
final class GradientAscent implements Improver {
  private static final int STEPS = 12;
  private static final double LARGEST_RATE = 0.5;
  private static final double SMALLEST_RATE = 1e-6;

  private final IntFunction<FirstOrderOptimiser> optimisers;
  private final DoubleSupplier softnesses;
  private @Nullable FirstOrderOptimiser optimiser;
  private int size;
  private double rate = 0.05;

  GradientAscent(IntFunction<FirstOrderOptimiser> optimisers, DoubleSupplier softnesses) {
    this.optimisers = optimisers;
    this.softnesses = softnesses;
  }

  @Override
  public void advance() {
    optimiser = null;
    rate = Math.min(LARGEST_RATE, 2 * rate);
  }

  @Override
  public void improve(Scenarios scenarios) {
    Move[] plan = scenarios.plan();
    double[] knobs = scenarios.controls().flatten(plan);
    double[] gradient = new double[knobs.length];
    FirstOrderOptimiser used =
        optimiser != null && size == knobs.length ? optimiser : optimisers.apply(knobs.length);
    double softness = softnesses.getAsDouble();
    Move[] best = plan;
    double bestScore = scenarios.value();
    int bestStep = 0;
    for (int step = 0; step <= STEPS && !scenarios.isSpent(); step++) {
      double score = ((ModelScenarios) scenarios).differentiate(plan, softness, gradient);
      if (score > bestScore && scenarios.isBeatenBy(score)) {
        best = plan;
        bestScore = score;
        bestStep = step;
      }
      if (step == STEPS || !scenarios.controls().dropBlocked(gradient, knobs)) {
        break;
      }
      used.step(knobs, gradient, rate);
      plan = scenarios.controls().plan(knobs, plan.length);
    }
    scenarios.adopt(best);
    size = knobs.length;
    optimiser = bestStep > 0 ? used : null;
    if (!scenarios.isSpent()) {
      rate *= bestStep == STEPS ? 1.6 : bestStep > 0 ? 0.8 : 0.3;
      rate = rate < SMALLEST_RATE ? LARGEST_RATE : Math.min(LARGEST_RATE, rate);
    }
  }
}
