package io.relata.rules.shared.ir;

/** An operation got a value that it cannot take. The interpreter adds where that happened. */
public final class EvaluationFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public EvaluationFailure(String message) {
    super(message, null, false, false);
  }
}
