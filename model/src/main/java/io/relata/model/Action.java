package io.relata.model;

import io.relata.model.Predicate.Role;
import java.util.Map;
import java.util.Set;

/**
 * What an agent does in one step: a set of ground action facts with their values. The ground
 * actions that it leaves out keep their defaults, so the empty set is the no-op.
 */
public final class Action extends Facts {
  private static final Set<Role> ROLES = Set.of(Role.ACTION);
  private static final Action NOOP = of(Map.of());

  private Action(Map<Grounding, Value> facts) {
    super(facts);
  }

  private Action(FactTable table) {
    super(table);
  }

  public static Action noop() {
    return NOOP;
  }

  /** One boolean action, set to true. */
  public static Action of(String predicate, String... arguments) {
    return builder().add(predicate, arguments).build();
  }

  public static Action of(Map<Grounding, Value> facts) {
    return new Action(facts);
  }

  /** A view of indexed action facts. */
  public static Action indexed(FactTable table) {
    return new Action(table);
  }

  public static Builder<Action> builder() {
    return new Builder<>(Action::new);
  }

  @Override
  Set<Role> roles() {
    return ROLES;
  }
}
