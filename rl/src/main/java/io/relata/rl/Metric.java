package io.relata.rl;

import io.relata.data.Episode;

/**
 * A number that describes an episode. Each round's {@link Metrics} has its mean over the episodes
 * that ended.
 *
 * <p>List your own in {@code META-INF/services/io.relata.rl.Metric}, and the setting {@code
 * metrics} can name it.
 */
public interface Metric {
  String name();

  /** NaN leaves the episode out. */
  double measure(Episode episode);
}
