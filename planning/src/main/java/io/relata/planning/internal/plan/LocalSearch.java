package io.relata.planning.internal.plan;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Tries single changes to the best plan. They reach what a cloud of samples seldom hits: a bound, a
 * rest, a trade between two actions, or the same moves a step sooner.
 */
final class LocalSearch implements Improver {
  private static final int TRIES = 48;

  private final MutationSampler sampler;
  private final RandomGenerator random;

  LocalSearch(MutationSampler sampler) {
    this.sampler = sampler;
    random = sampler.random();
  }

  @Override
  public void improve(Scenarios scenarios) {
    for (int i = 0; i < TRIES && !scenarios.isSpent(); i++) {
      Move[] plan = scenarios.plan().clone();
      do {
        edit(plan, scenarios.controls());
      } while (random.nextInt(4) == 0);
      scenarios.offer(plan);
    }
  }

  private void edit(Move[] plan, Controls controls) {
    int at = sampler.step(plan.length);
    int span = sampler.span(plan.length - at);
    int kind = random.nextInt(10);
    if (kind == 0 && random.nextBoolean()) {
      Collections.rotate(
          Arrays.asList(plan).subList(at, plan.length), random.nextBoolean() ? 1 : -1);
    } else if (kind == 0) {
      Collections.swap(Arrays.asList(plan), at, Math.min(plan.length - 1, at + span));
    } else if (kind == 1) {
      int entry = random.nextInt(controls.size);
      double amount = sampler.size() * random.nextGaussian();
      change(plan, at, 1, controls, knobs -> knobs[entry] += amount);
      change(
          plan, Math.min(plan.length - 1, at + span), 1, controls, knobs -> knobs[entry] -= amount);
    } else {
      change(plan, at, span, controls, change(controls));
    }
  }

  private Consumer<double[]> change(Controls controls) {
    int entry = random.nextInt(controls.size);
    int other = random.nextInt(controls.size);
    double amount = sampler.size() * random.nextGaussian();
    double level = level(controls, entry);
    boolean alone = controls.isLimited() && random.nextBoolean();
    return switch (random.nextInt(controls.isWhole(entry) ? 5 : 0, 8)) {
      case 0, 1 -> knobs -> knobs[entry] += amount;
      case 2 ->
          knobs -> {
            knobs[entry] += amount;
            knobs[other] -= amount;
          };
      case 3 -> knobs -> Arrays.setAll(knobs, i -> knobs[i] * (1 + amount));
      case 4 ->
          knobs -> {
            knobs[other] += knobs[entry] - level;
            knobs[entry] = level;
          };
      case 5 ->
          knobs -> {
            double swapped = knobs[entry];
            knobs[entry] = knobs[other];
            knobs[other] = swapped;
          };
      default ->
          knobs -> {
            Arrays.fill(knobs, 0, alone ? knobs.length : 0, 0);
            knobs[entry] = level;
          };
    };
  }

  private double level(Controls controls, int entry) {
    double low = Math.max(-2, controls.low(entry));
    double high = Math.min(2, controls.high(entry));
    return switch (random.nextInt(4)) {
      case 0 -> low;
      case 1 -> high;
      case 2 -> 0;
      default -> low + (high - low) * random.nextDouble();
    };
  }

  private static void change(
      Move[] plan, int first, int span, Controls controls, Consumer<double[]> change) {
    for (int t = first; t < first + span; t++) {
      double[] knobs = plan[t].knobs().clone();
      change.accept(knobs);
      plan[t] = controls.move(knobs);
    }
  }
}
