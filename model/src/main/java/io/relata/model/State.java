package io.relata.model;

import com.google.common.collect.Sets;
import io.relata.model.Predicate.Role;
import java.util.Map;
import java.util.Set;

/** A database of facts. A boolean fact that is absent is false. */
public final class State extends Facts {
  private static final Set<Role> ROLES = Sets.immutableEnumSet(Role.STATE, Role.CONSTANT);

  private State(Map<Grounding, Value> facts) {
    super(facts);
  }

  private State(FactTable table) {
    super(table);
  }

  public static State empty() {
    return of(Map.of());
  }

  public static State of(Map<Grounding, Value> facts) {
    return new State(facts);
  }

  /** A view of indexed facts. Training on it hashes no strings. */
  public static State indexed(FactTable table) {
    return new State(table);
  }

  public static Builder<State> builder() {
    return new Builder<>(State::new);
  }

  @Override
  Set<Role> roles() {
    return ROLES;
  }
}
