package io.relata.planning.internal.plan;

/** Which improvers a search has. Without dynamics, it can only sample. */
public enum Methods {
  ALL,
  ADAM,
  FIRE,
  SAMPLING;

  Improver improver(MutationSampler sampler, boolean hasDynamics) {
    if (!hasDynamics || this == SAMPLING) {
      return sampling(new Portfolio(), sampler);
    }
    return this == ALL
        ? local(sampler)
            .with(new GradientAscent(FirstOrderOptimiser.Adam::new, () -> softness(sampler)), 1)
            .with(new RelaxedRestart(local(sampler), sampler.random()), 3)
        : new Portfolio()
            .with(new GradientAscent(this::optimiser, () -> 0), 1)
            .with(new GradientAscent(this::optimiser, () -> softness(sampler)), 1);
  }

  private FirstOrderOptimiser optimiser(int size) {
    return this == FIRE ? new FirstOrderOptimiser.Fire(size) : new FirstOrderOptimiser.Adam(size);
  }

  private static double softness(MutationSampler sampler) {
    return Math.pow(0.01, sampler.random().nextDouble());
  }

  private static Portfolio local(MutationSampler sampler) {
    return sampling(
        new Portfolio()
            .with(new GradientAscent(FirstOrderOptimiser.Adam::new, () -> 0), 1)
            .with(new QuasiNewton(), 1),
        sampler);
  }

  private static Portfolio sampling(Portfolio others, MutationSampler sampler) {
    return others.with(new LocalSearch(sampler), 1).with(new CrossEntropy(sampler), 1);
  }
}
