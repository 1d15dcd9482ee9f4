package io.relata.rl;

/** Training met a number that is not finite. The agent is back at its last good weights. */
public final class DivergedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DivergedException(long steps, Throwable cause) {
    super(
        "training stopped after "
            + steps
            + " steps because "
            + cause.getMessage()
            + "; the agent keeps its last good weights. A lower learningRate may help",
        cause);
  }
}
