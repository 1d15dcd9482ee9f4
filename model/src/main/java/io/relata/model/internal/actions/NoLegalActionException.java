package io.relata.model.internal.actions;

import com.google.common.base.Ascii;
import io.relata.model.BadInputException;
import io.relata.model.Observation;

/** Nothing can be done in a state. */
public final class NoLegalActionException extends BadInputException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_STATE = 600;

  NoLegalActionException(boolean proven) {
    super(
        proven
            ? "no action is legal, not even the no-op,"
            : "no legal action was found, and the no-op is illegal,");
  }

  /** The same complaint, with the state that it is about. */
  public BadInputException in(Observation observation) {
    return new BadInputException(
        getMessage()
            + " in the state "
            + Ascii.truncate(observation.toString(), LONGEST_STATE, "...")
            + "; end the episode there, or allow an action",
        this);
  }
}
