package io.relata.constraints.shared;

/** Ground actions that limit one another, and no others. */
public final class Group {
  private final long[] rows;
  private final int[] roots;

  Group(long[] rows, int[] roots) {
    this.rows = rows;
    this.roots = roots;
  }

  /** Those whose value is still open, in order. Callers must not change it. */
  public long[] rows() {
    return rows;
  }

  int[] roots() {
    return roots;
  }
}
