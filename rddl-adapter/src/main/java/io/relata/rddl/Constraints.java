package io.relata.rddl;

/** What a simulator does about preconditions, state-action constraints and invariants. */
public enum Constraints {
  /** An illegal action is an error, and a broken invariant truncates the episode. */
  ENFORCE,
  /** None is evaluated. {@code max-nondef-actions} and termination still apply. */
  IGNORE
}
