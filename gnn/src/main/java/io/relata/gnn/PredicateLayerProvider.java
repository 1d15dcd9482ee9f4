package io.relata.gnn;

import java.util.List;

/**
 * Names a layer that has weights for each predicate, and so must know them when it is made. It is
 * registered as a {@link LayerProvider}.
 */
public interface PredicateLayerProvider extends LayerProvider {
  /**
   * A new layer.
   *
   * @param arities by the predicates' indices, as in {@link Topology#argumentsOf}. A value that is
   *     an object counts as one more argument.
   */
  @Override
  Layer create(NetworkConfig config, List<Integer> arities);

  /** For a graph whose one predicate has that many arguments. */
  @Override
  default Layer create(NetworkConfig config, int positions) {
    return create(config, List.of(positions));
  }
}
