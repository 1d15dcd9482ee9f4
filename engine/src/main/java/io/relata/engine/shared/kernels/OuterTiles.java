package io.relata.engine.shared.kernels;

/** Sums of outer products, on the same tiles as {@link ProductTiles}. */
interface OuterTiles {
  /** As {@link Kernels#addOuterProducts}, for the result's rows that fill whole tiles. */
  void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width);

  /** For tiles with this many vectors in a row, and any shape. */
  static OuterTiles general(int vectors) {
    return new Shape(vectors, 0, 0).copy();
  }

  /** That of the result. */
  record Shape(int vectors, int width, int height) implements SpecialisedKernel.Task<OuterTiles> {
    @Override
    public OuterTiles copy() {
      return Templates.copy("OuterVectorKernels", OuterTiles.class, vectors, width, height);
    }

    @Override
    public int workPerRow() {
      return height * width;
    }

    @Override
    public void rehearse(OuterTiles tiles, float[] in, float[] out, int rows) {
      tiles.addOuterProducts(in, in, out, rows, height, width);
    }
  }
}
