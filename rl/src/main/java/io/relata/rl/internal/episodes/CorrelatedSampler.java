package io.relata.rl.internal.episodes;

import io.relata.policy.shared.choice.Sampler;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;

/**
 * Explores with noise that is correlated in time, since pushes that change at each step cancel and
 * move no body (Hollenstein et al., 2024). Each draw alone keeps its distribution.
 */
final class CorrelatedSampler implements Sampler {
  private static final int LONGEST_SPELL_BITS = 4;

  private final Sampler fresh;
  private final double correlation;
  private final long episodeSeed;
  private final int step;
  private int draws;

  CorrelatedSampler(Sampler fresh, double correlation, long episodeSeed, int step) {
    this.fresh = fresh;
    this.correlation = correlation;
    this.episodeSeed = episodeSeed;
    this.step = step;
  }

  @Override
  public int pick(double[] weights) {
    return fresh.pick(weights);
  }

  @Override
  public double quantile() {
    long seed = Seeds.split(episodeSeed, draws++);
    double share = fresh.quantile();
    if (share >= correlation) {
      return fresh.quantile();
    }
    int spellBits = 1 + (int) (share / correlation * LONGEST_SPELL_BITS);
    return Sampler.sampling(
            new SplittableRandom(Seeds.split(Seeds.split(seed, spellBits), step >> spellBits)))
        .quantile();
  }
}
