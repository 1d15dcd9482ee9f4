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

  public static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
