package io.relata.engine.shared.kernels;

/**
 * Where a kernel's result goes: {@code out = start + result}. Each row of the start lies {@code
 * stride} after the last, so 0 repeats one row. It may be {@code out} itself.
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Sum(float[] start, int stride, float[] out, int width) {
  /** Adds to what is there. */
  public static Sum onto(float[] out, int width) {
    return new Sum(out, width, out, width);
  }

  /** Replaces what is there. */
  public static Sum into(float[] out, int width) {
    return new Sum(Buffers.zeros(width), 0, out, width);
  }
}
