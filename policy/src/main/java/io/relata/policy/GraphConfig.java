package io.relata.policy;

import static java.util.Objects.requireNonNull;

import io.relata.model.BaseModel;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.DerivedFacts;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.ArrayList;
import java.util.List;

/**
 * How an observation becomes a graph.
 *
 * @param kind what is derived from the facts without being asked for
 * @param filters what is added to the observed facts and dropped from them, in order
 * @param derived definitions of {@link DerivedFacts}, which read what the filters leave
 */
public record GraphConfig(Derivation kind, List<StateFilter> filters, List<String> derived) {
  public GraphConfig {
    requireNonNull(kind, "graph");
    filters = List.copyOf(filters);
    derived = List.copyOf(derived);
  }

  /** Every true or numeric fact, constants included; if partially observed, the last action too. */
  public static GraphConfig defaults(BaseModel model) {
    List<StateFilter> filters = new ArrayList<>(GraphPipeline.plainFilters());
    if (model.isPartiallyObserved()) {
      filters.add(0, StateFilter.addLastAction());
    }
    return new GraphConfig(Derivation.ROUTES, filters, List.of());
  }

  public GraphConfig withKind(Derivation derivation) {
    return new GraphConfig(derivation, filters, derived);
  }

  public GraphConfig withFilters(StateFilter... stages) {
    return new GraphConfig(kind, List.of(stages), derived);
  }

  public GraphConfig withDerived(String... definitions) {
    return new GraphConfig(kind, filters, List.of(definitions));
  }

  /** What makes a model's graphs in this way. */
  public GraphPipeline pipeline(BaseModel model) {
    return GraphPipeline.of(model, filters, kind, derived);
  }
}
