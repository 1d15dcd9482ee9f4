package io.relata.planning.internal.plan;

/** Which improvers a search has. Without dynamics, it can only sample. */
public enum Methods {
  ALL,
  ADAM,
  FIRE,
  SAMPLING;

  Improver improver(MutationSampler picks, boolean hasDynamics) {
    if (!hasDynamics || this == SAMPLING) {
      return sampling(new Portfolio(), picks);
    }
    return this == ALL
        ? local(picks)
            .with(new GradientAscent(FirstOrderOptimiser.Adam::new, () -> softness(picks)), 1)
            .with(new RelaxedRestart(local(picks), picks.random()), 3)
        : new Portfolio()
            .with(new GradientAscent(this::stepper, () -> 0), 1)
            .with(new GradientAscent(this::stepper, () -> softness(picks)), 1);
  }

  private FirstOrderOptimiser stepper(int size) {
    return this == FIRE ? new FirstOrderOptimiser.Fire(size) : new FirstOrderOptimiser.Adam(size);
  }

  private static double softness(MutationSampler picks) {
    return Math.pow(0.01, picks.random().nextDouble());
  }

  private static Portfolio local(MutationSampler picks) {
    return sampling(
        new Portfolio()
            .with(new GradientAscent(FirstOrderOptimiser.Adam::new, () -> 0), 1)
            .with(new QuasiNewton(), 1),
        picks);
  }

  private static Portfolio sampling(Portfolio others, MutationSampler picks) {
    return others.with(new LocalSearch(picks), 1).with(new CrossEntropy(picks), 1);
  }
}
