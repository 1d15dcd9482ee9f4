package io.relata.model;

/**
 * A reward that is not finite, or a fact that is NaN. Exploring numeric actions can drive a sound
 * model there, so training counts it as a very bad end of the episode; anywhere else it is an
 * error.
 */
public final class OverflowException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public OverflowException(String message) {
    super(message);
  }
}
