package io.relata.compiler.internal.derive;

/** The arrays that a {@link Kernel} reads and writes. */
enum Port {
  STATE,
  ACTION,
  /** The draws that depend on the seed alone. */
  NOISE,
  /** Written by a step, and read by its derivative as the gradients by the next state. */
  NEXT,
  BY_STATE,
  BY_ACTION,
  /** Single numbers, at the places below. */
  NUMBERS,
  /** What one part of a kernel leaves for a later one. */
  SPILL;

  static final int RESULT = 0;
  static final int BY_REWARD = 1;
  static final int SHARPNESS = 2;
  static final int NUMBER_COUNT = 3;

  /** Its place in a scratch's table. */
  @SuppressWarnings("EnumOrdinal") // Never stored.
  int index() {
    return ordinal();
  }
}
