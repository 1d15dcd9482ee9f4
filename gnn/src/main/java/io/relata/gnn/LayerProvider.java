package io.relata.gnn;

import java.util.List;

/**
 * Makes a kind of layer, which {@code network.layer} can then name. List your own in {@code
 * META-INF/services/io.relata.gnn.LayerProvider}.
 */
public interface LayerProvider {
  String name();

  /**
   * A new layer.
   *
   * @param positions the number of argument positions, and so of slots per object
   */
  Layer create(NetworkConfig config, int positions);

  /** The same for predicates of these arities. A {@link PredicateLayerProvider} needs them all. */
  default Layer create(NetworkConfig config, List<Integer> arities) {
    return create(config, arities.stream().reduce(1, Math::max));
  }
}
