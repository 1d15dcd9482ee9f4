package io.relata.engine.shared.kernels;

/** The engine's matrix products, for plain arrays that are stored row by row. */
public final class Matrices {
  private Matrices() {}

  /**
   * Sets {@code out} to [rows, inner] times [inner, width]. What follows the last row in {@code a}
   * and {@code out} is lost.
   */
  public static void multiply(float[] a, float[] b, float[] out, int rows, int inner, int width) {
    Kernels.FASTEST.multiply(a, b, rows, inner, Sum.into(out, width));
  }

  /** Adds the transpose of [rows, height] times [rows, width] to {@code out}. */
  public static void addOuterProducts(
      float[] a, float[] b, float[] out, int rows, int height, int width) {
    Kernels.FASTEST.addOuterProducts(a, b, out, rows, height, width);
  }

  /** Sets {@code out} to the transpose of [rows, width]. */
  public static void transpose(float[] a, float[] out, int rows, int width) {
    transpose(a, out, rows, width, rows);
  }

  /** The same, with the rows of the result this far apart. */
  public static void transpose(float[] a, float[] out, int rows, int width, int stride) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        out[column * stride + row] = a[row * width + column];
      }
    }
  }
}
