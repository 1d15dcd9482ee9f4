package io.relata.engine.shared.kernels;

import java.util.Arrays;

/** A matrix that is not stored: its row {@code i} is row {@code rows[i]} of a table. */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Lookup(float[] table, int[] rows) {
  public static final Lookup[] NONE = {};

  /** How many one kernel adds. */
  public static final int MOST_AT_ONCE = 4;

  // Beyond this many links, a loop over each target's own is faster.
  private static final int MOST_LINKS = 3;

  /** Whether some lookups can stand for a sum over these links. */
  public static boolean suit(Segments links, float[] source, int sourceRows, int width) {
    return !links.isWeighted()
        && width % Kernels.FASTEST.lanes() == 0
        && links.mostLinks() <= MOST_LINKS
        && (sourceRows + 1L) * width <= source.length;
  }

  /** Those lookups. A missing link reads a row of zeros, which is put after the source's last. */
  public static Lookup[] of(Segments links, float[] source, int sourceRows, int width) {
    Arrays.fill(source, sourceRows * width, (sourceRows + 1) * width, 0);
    int[][] nthSources = links.nthSources(sourceRows);
    Lookup[] lookups = new Lookup[nthSources.length];
    for (int n = 0; n < lookups.length; n++) {
      lookups[n] = new Lookup(source, nthSources[n]);
    }
    return lookups;
  }
}
