package io.relata.engine.shared.kernels;

/**
 * Matrix products on tiles that fill eight vector registers: eight rows of one vector, or four rows
 * of two.
 */
interface ProductTiles {
  /**
   * As {@link Kernels#multiply}, for rows that fill whole tiles, and a tile's columns.
   *
   * @param panel just those columns of the right matrix
   */
  void multiply(float[] a, float[] panel, int inner, Sum sum, int first, int end, int column);

  /** For tiles with this many vectors in a row, and any shape. */
  static ProductTiles general(int vectors) {
    return new Shape(vectors, 0, 0, 0).copy();
  }

  /** All that calls have in common if they are to share a copy. */
  record Shape(int vectors, int width, int inner, int stride)
      implements SpecialisedKernel.Task<ProductTiles> {
    @Override
    public ProductTiles copy() {
      return Templates.copy(
          "ProductVectorKernels", ProductTiles.class, vectors, width, inner, stride);
    }

    // A tile's loads and stores cost about as much as eight more steps of its product.
    @Override
    public int workPerRow() {
      return (inner + 8) * width;
    }

    @Override
    public void rehearse(ProductTiles tiles, float[] in, float[] out, int rows) {
      tiles.multiply(in, in, inner, new Sum(in, stride, out, width), 0, rows, 0);
    }
  }
}
