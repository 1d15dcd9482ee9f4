package io.relata.engine.shared;

import org.jspecify.annotations.Nullable;

/** Matrix products on tiles that fill eight vector registers. What is left over is the caller's. */
interface Tiles {
  /** How many rows of the result one tile has. */
  int height();

  /** As {@link Kernels#multiply}, for a multiple of the height. */
  void multiply(float[] a, float[] b, int rows, int inner, Sum sum, float @Nullable [] floor);

  /** As {@link Kernels#addOuterProducts}, for the result's rows that fill whole tiles. */
  void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width);
}
