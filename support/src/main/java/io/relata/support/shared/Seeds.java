package io.relata.support.shared;

/** Splits one seed into independent ones, by the SplitMix64 function. */
public final class Seeds {
  /** SplitMix64's increment: 2^64 divided by the golden ratio. */
  public static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private Seeds() {}

  /** The seed of stream number {@code stream} under {@code seed}. */
  public static long split(long seed, long stream) {
    return mix(mix(seed) + (stream + 1) * GOLDEN);
  }

  /** The seed whose stream 0 is this stream of {@code seed}. */
  public static long startingAt(long seed, long stream) {
    long z = mix(seed) + stream * GOLDEN;
    // The steps of mix, undone in reverse.
    z = (z ^ (z >>> 31) ^ (z >>> 62)) * 0x319642B2D24D8EC3L;
    z = (z ^ (z >>> 27) ^ (z >>> 54)) * 0x96DE1B173F119089L;
    return z ^ (z >>> 30) ^ (z >>> 60);
  }

  /**
   * What an environment is reset with in an episode, counted from 0, of an evaluation or a
   * simulation.
   */
  public static long ofEpisode(long seed, long episode) {
    return split(split(seed, episode), 0);
  }

  public static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
