package io.relata.compiler.shared.ir;

/** An operation got a value that it cannot take. The interpreter adds where that happened. */
public final class EvaluationFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean overflow;

  public EvaluationFailure(String message) {
    this(message, false);
  }

  private EvaluationFailure(String message, boolean overflow) {
    super(message, null, false, false);
    this.overflow = overflow;
  }

  static EvaluationFailure overflow() {
    return new EvaluationFailure(
        "an integer does not fit in 64 bits; compute with reals, as in 2.0 * n", true);
  }

  /** Whether a number grew too large, which a policy may cause in a sound model. */
  public boolean isOverflow() {
    return overflow;
  }
}
