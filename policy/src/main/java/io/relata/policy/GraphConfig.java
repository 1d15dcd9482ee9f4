package io.relata.policy;

import io.relata.model.BaseModel;
import io.relata.model.internal.Settings;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.ArrayList;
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

  /** Every true or numeric fact, constants included; if partially observed, the last action too. */
  public static GraphConfig defaults(BaseModel model) {
    List<StateFilter> filters = new ArrayList<>(GraphPipeline.plainFilters());
    if (model.isPartiallyObserved()) {
      filters.add(0, StateFilter.addLastAction());
    }
    return new GraphConfig("plain", filters);
  }

  public GraphConfig withFilters(StateFilter... stages) {
    return new GraphConfig(kind, List.of(stages));
  }
}
