package io.relata.compiler.internal.derive;

import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Derivative}'s kernels on one thread. */
final class RuleDynamics implements Dynamics {
  private static final int MOST_KEPT_NUMBERS = 1 << 18;
  private static final int MOST_KEPT_STEPS = 1 << 13;

  private final Derivative derivative;
  private final Scratch scratch;
  private final @Nullable Repair repair;
  private final ReparameterisedDraws.Noise[] draws;
  // Drawing can cost more than all the rest, and planners meet the same seeds again and again.
  // Consecutive seeds do not push one another out.
  private final double[] @Nullable [] noises;
  private final long[] seeds;

  RuleDynamics(Derivative derivative, Scratch scratch) {
    this.derivative = derivative;
    this.scratch = scratch;
    repair =
        derivative.violations == null
            ? null
            : new Repair(derivative.violations, derivative.box, scratch);
    draws = derivative.noises.toArray(ReparameterisedDraws.Noise[]::new);
    seeds =
        new long
            [draws.length == 0
                ? 1
                : Math.min(
                    MOST_KEPT_STEPS, Integer.highestOneBit(1 + MOST_KEPT_NUMBERS / draws.length))];
    noises = new double[seeds.length][];
    scratch.set(Port.NOISE, new double[draws.length]);
  }

  @Override
  public List<Grounding> states() {
    return derivative.states;
  }

  @Override
  public List<Grounding> actions() {
    return derivative.actions;
  }

  @Override
  public double least(int action) {
    return derivative.box.least()[action];
  }

  @Override
  public double greatest(int action) {
    return derivative.box.greatest()[action];
  }

  @Override
  public List<String> gaps() {
    return derivative.gaps;
  }

  @Override
  public double step(double[] state, double[] action, long seed, double[] next) {
    return run(derivative.step, state, action, seed, next);
  }

  @Override
  public void differentiate(
      double[] state,
      double[] action,
      long seed,
      double softness,
      double byReward,
      double[] byNext,
      double[] byState,
      double[] byAction) {
    scratch.numbers[Port.BY_REWARD] = byReward;
    scratch.numbers[Port.SHARPNESS] = 1 / softness;
    scratch.set(Port.BY_STATE, byState);
    scratch.set(Port.BY_ACTION, byAction);
    run(
        (softness > 0 ? derivative.relaxedGradients : derivative.gradients).get(),
        state,
        action,
        seed,
        byNext);
  }

  @Override
  public double relaxedReward(double[] state, double[] action, long seed, double softness) {
    scratch.numbers[Port.SHARPNESS] = 1 / softness;
    return run(derivative.relaxedReward.get(), state, action, seed, state);
  }

  @Override
  public boolean isTerminal(double[] state) {
    scratch.set(Port.STATE, state);
    derivative.ending.run(scratch);
    return scratch.numbers[Port.RESULT] != 0;
  }

  @Override
  public boolean makeLegal(double[] state, double[] action) {
    if (repair == null) {
      return true;
    }
    scratch.set(Port.STATE, state);
    scratch.set(Port.ACTION, action);
    return repair.makeLegal(action);
  }

  double run(Kernel kernel, double[] state, double[] action, long seed, double[] next) {
    scratch.seed = seed;
    if (draws.length > 0) {
      scratch.set(Port.NOISE, noise(seed));
    }
    scratch.set(Port.STATE, state);
    scratch.set(Port.ACTION, action);
    scratch.set(Port.NEXT, next);
    kernel.run(scratch);
    return scratch.numbers[Port.RESULT];
  }

  private double[] noise(long seed) {
    int slot = (int) seed & (seeds.length - 1);
    double[] noise = noises[slot];
    if (noise == null || seeds[slot] != seed) {
      noise = noise == null ? new double[draws.length] : noise;
      for (int i = 0; i < noise.length; i++) {
        noise[i] = draws[i].draw(scratch);
      }
      noises[slot] = noise;
      seeds[slot] = seed;
    }
    return noise;
  }
}
