package io.relata.rl;

import io.relata.data.Episode;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Value;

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

  /**
   * The value of a predicate without arguments in an episode's last observation. No agent acts on
   * that one, so an environment can report any result there.
   */
  static Metric ofLastFact(String predicate) {
    return new Metric() {
      @Override
      public String name() {
        return predicate;
      }

      @Override
      public double measure(Episode episode) {
        Observation last =
            episode.steps().isEmpty()
                ? episode.initial()
                : episode.steps().get(episode.steps().size() - 1).observation();
        // Refuses a name that is misspelt.
        last.instance().model().predicateIndex(predicate);
        Value value = last.facts().get(Grounding.of(predicate));
        return value == null ? Double.NaN : value.asDouble();
      }
    };
  }
}
