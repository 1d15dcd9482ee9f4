package io.relata.wrappers.internal.formulas;

/** What one evaluation of some {@link Formulas} works on. */
final class Frame {
  static final int MOST_VARIABLES = 16;

  /** By a variable's slot: its object's position in its type. */
  final int[] objects = new int[MOST_VARIABLES];

  /** The facts that change, and after them the results that are remembered. */
  final double[] cells;

  /** By cell: whether a result is remembered there. */
  final boolean[] known;

  Frame(int cellCount) {
    cells = new double[cellCount];
    known = new boolean[cellCount];
  }
}
