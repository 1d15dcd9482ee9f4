package io.relata.policy.shared.choice;

/** A number that must be finite is not: the weights have diverged. */
public final class NotFiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  public NotFiniteException(String what) {
    super(what + " is not finite");
  }
}
