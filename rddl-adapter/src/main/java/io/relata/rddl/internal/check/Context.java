package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Fluent.Kind;

/** Where an expression stands, which decides what it may read. */
enum Context {
  NEXT_STATE("a next-state CPF"),
  INTERMEDIATE("an interm-fluent"),
  DERIVED("a derived-fluent"),
  OBSERVATION("an observ-fluent"),
  REWARD("the reward"),
  PRECONDITION("an action constraint"),
  INVARIANT("a state invariant"),
  TERMINATION("a termination condition"),
  POLICY("a policy");

  private final String description;

  Context(String description) {
    this.description = description;
  }

  boolean mayRead(Kind kind, boolean primed) {
    if (this == POLICY) {
      return kind == Kind.CONSTANT || (kind == Kind.STATE && !primed);
    }
    boolean condition = this == PRECONDITION || this == INVARIANT || this == TERMINATION;
    boolean readsNextState = this == NEXT_STATE || this == OBSERVATION || this == REWARD;
    return switch (kind) {
      case CONSTANT -> true;
      case STATE, DERIVED -> !primed || readsNextState;
      case ACTION -> this != DERIVED && this != INVARIANT && this != TERMINATION;
      case INTERMEDIATE -> !condition && this != DERIVED;

      case OBSERVED -> false;
    };
  }

  @Override
  public String toString() {
    return description;
  }
}
