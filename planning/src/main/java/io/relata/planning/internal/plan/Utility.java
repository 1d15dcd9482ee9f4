package io.relata.planning.internal.plan;

import java.util.Arrays;

/** What a plan's returns in several futures are worth together. */
public interface Utility {
  Utility MEAN =
      (returns, slopes) -> {
        double sum = 0;
        for (double value : returns) {
          sum += value;
        }
        Arrays.fill(slopes, 1.0 / returns.length);
        return sum / returns.length;
      };

  /** It also writes its derivative by each return. */
  double of(double[] returns, double[] slopes);
}
