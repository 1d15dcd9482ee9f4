package io.relata.rddl;

import io.relata.model.BadInputException;

/** An error in RDDL text, or one that shows while it runs. It starts with file, line and column. */
public final class RddlException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public RddlException(String message) {
    super(message);
  }
}
