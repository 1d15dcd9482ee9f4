package io.relata.engine.shared;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * The masks of one pass's dropouts, in the order that they are asked for. A mask drops whole
 * columns, so it does not depend on which rows share a batch, and a seed repeats it.
 */
public final class DropoutMasks {
  private final long seed;
  private int drawn;

  public DropoutMasks(long seed) {
    this.seed = seed;
  }

  /** For the next pass. */
  public void restart() {
    drawn = 0;
  }

  /** Zeros, and factors that keep the mean. */
  float[] next(int width, float rate) {
    RandomGenerator random = new SplittableRandom(new SplittableRandom(seed + drawn++).nextLong());
    float[] mask = new float[width];
    for (int column = 0; column < width; column++) {
      mask[column] = random.nextFloat() < rate ? 0 : 1 / (1 - rate);
    }
    return mask;
  }
}
