package io.relata.planning.internal.plan;

/** Which improvers a search has. Without dynamics, it can only sample. */
public enum Methods {
  ALL,
  ADAM,
  FIRE,
  SAMPLING;

  Improver improver(Picks picks, boolean hasDynamics) {
    if (!hasDynamics || this == SAMPLING) {
      return sampling(new Portfolio(), picks);
    }
    return this == ALL
        ? local(picks)
            .with(new Ascent(Stepper.Adam::new, () -> softness(picks)), 1)
            .with(new Detour(local(picks), picks.random()), 3)
        : new Portfolio()
            .with(new Ascent(this::stepper, () -> 0), 1)
            .with(new Ascent(this::stepper, () -> softness(picks)), 1);
  }

  private Stepper stepper(int size) {
    return this == FIRE ? new Stepper.Fire(size) : new Stepper.Adam(size);
  }

  private static double softness(Picks picks) {
    return Math.pow(0.01, picks.random().nextDouble());
  }

  private static Portfolio local(Picks picks) {
    return sampling(
        new Portfolio().with(new Ascent(Stepper.Adam::new, () -> 0), 1).with(new QuasiNewton(), 1),
        picks);
  }

  private static Portfolio sampling(Portfolio others, Picks picks) {
    return others.with(new Edits(picks), 1).with(new CrossEntropy(picks), 1);
  }
}
