package io.relata.constraints.shared;

import java.util.Map;

/**
 * Translates between the rows of an {@link ActionSpace} and the names that a vocabulary has for
 * them.
 *
 * @param <A> a whole action
 * @param <G> one ground action
 */
public interface ActionRows<A, G> {
  ActionSpace space();

  /** The row of a ground action; anything else is refused by name. */
  long row(G grounding);

  G grounding(long row);

  /** The values that differ from their defaults, by row. */
  Map<Long, Double> changes(A action);

  /** The action with these values. It leaves out those that are defaults. */
  A action(Map<Long, Double> values);
}
