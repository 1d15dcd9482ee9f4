package io.relata.policy;

import io.relata.model.internal.Settings;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.List;

/**
 * How an observation becomes a graph.
 *
 * @param kind {@code plain}: one node per object and per fact, with nothing derived
 * @param filters what is added to the observed facts and dropped from them, in order
 */
public record GraphConfig(String kind, List<StateFilter> filters) {
  public GraphConfig {
    Settings.checkOneOf("graph", kind, List.of("plain"));
    filters = List.copyOf(filters);
  }

  public static GraphConfig defaults() {
    return new GraphConfig("plain", GraphPipeline.plainFilters());
  }

  public GraphConfig withFilters(StateFilter... stages) {
    return new GraphConfig(kind, List.of(stages));
  }
}
