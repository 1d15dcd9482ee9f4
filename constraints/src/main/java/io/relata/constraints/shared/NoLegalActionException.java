package io.relata.constraints.shared;

import com.google.common.base.Ascii;

/** Nothing can be done in a state. Whoever knows the state says more. */
public final class NoLegalActionException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_STATE = 600;

  NoLegalActionException(boolean proven) {
    super(
        proven
            ? "no action is legal, not even the no-op,"
            : "no legal action was found, and the no-op is illegal,");
  }

  /** The complaint, with the state that it is about, and any explanation on lines of its own. */
  public String in(String state, String explanation) {
    return getMessage()
        + " in the state "
        + Ascii.truncate(state, LONGEST_STATE, "...")
        + "; end the episode there, or allow an action"
        + (explanation.isEmpty() ? "" : "\n" + explanation);
  }
}
