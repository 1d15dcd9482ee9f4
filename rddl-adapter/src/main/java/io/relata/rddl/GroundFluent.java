package io.relata.rddl;

import io.relata.model.Grounding;

/** A node of an instance's {@linkplain RddlInstance#dependencies dependency graph}. */
public record GroundFluent(Kind kind, Grounding grounding) {
  public static final GroundFluent REWARD = new GroundFluent(Kind.REWARD, Grounding.of("reward"));

  /** What part a fluent has in a step. Derived fluents count as intermediate. */
  public enum Kind {
    STATE,
    ACTION,
    INTERMEDIATE,
    NEXT_STATE,
    OBSERVATION,
    REWARD
  }

  /** As in RDDL, such as {@code running'(c1)}. */
  @Override
  public String toString() {
    return new Grounding(
            grounding.predicate() + (kind == Kind.NEXT_STATE ? "'" : ""), grounding.arguments())
        .toString();
  }
}
