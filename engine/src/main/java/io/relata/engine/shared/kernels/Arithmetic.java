package io.relata.engine.shared.kernels;

/** An operation on two values. */
public enum Arithmetic {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE;

  public boolean commutes() {
    return this == ADD || this == MULTIPLY;
  }
}
