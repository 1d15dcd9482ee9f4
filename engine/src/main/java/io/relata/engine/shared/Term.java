package io.relata.engine.shared;

/** One summand of a {@link Fusion}: a matrix that can be added into place without being stored. */
interface Term {
  boolean tracked();

  void write(float[] out, int rows, int width, boolean add);

  void backward(float[] slopes, int rows, int width);

  /** A stored matrix. */
  record Plain(Storage source) implements Term {
    @Override
    public boolean tracked() {
      return source.tracked;
    }

    @Override
    public void write(float[] out, int rows, int width, boolean add) {
      if (add) {
        source.arena.kernels.add(source.values, out, source.size);
      } else {
        System.arraycopy(source.values, 0, out, 0, source.size);
      }
    }

    @Override
    public void backward(float[] slopes, int rows, int width) {
      source.addSlopes(slopes);
    }
  }

  /** The same row for every row. */
  record Bias(Storage row) implements Term {
    @Override
    public boolean tracked() {
      return row.tracked;
    }

    @Override
    public void write(float[] out, int rows, int width, boolean add) {
      row.arena.kernels.repeatRow(row.values, out, rows, width, add);
    }

    @Override
    public void backward(float[] slopes, int rows, int width) {
      row.arena.kernels.addRows(slopes, row.slopes(), rows, width);
    }
  }

  /** [rows, inner] times the transpose of [width, inner]. */
  record Product(Storage input, Storage weight, int inner) implements Term {
    @Override
    public boolean tracked() {
      return input.tracked || weight.tracked;
    }

    @Override
    public void write(float[] out, int rows, int width, boolean add) {
      Arena arena = input.arena;
      int lanes = arena.kernels.lanes();
      int padded = (width + lanes - 1) / lanes * lanes;
      float[] wide = padded == width ? out : arena.buffers.take(rows * padded);
      arena.kernels.multiplyAdd(
          input.values,
          weight.transposed(width, inner, padded),
          wide,
          rows,
          inner,
          padded,
          add && padded == width);
      if (padded != width) {
        for (int column = 0; column < width; column++) {
          for (int row = 0; row < rows; row++) {
            out[row * width + column] =
                wide[row * padded + column] + (add ? out[row * width + column] : 0);
          }
        }
        arena.buffers.give(wide);
      }
    }

    @Override
    public void backward(float[] slopes, int rows, int width) {
      Kernels kernels = input.arena.kernels;
      if (weight.tracked) {
        kernels.addOuterProducts(slopes, input.values, weight.slopes(), rows, width, inner);
      }
      if (input.tracked) {
        boolean add = input.hasSlopes();
        kernels.multiplyAdd(slopes, weight.values, input.rawSlopes(), rows, width, inner, add);
      }
    }
  }

  /** For each target, the weighted sum of its sources' rows. */
  record Gather(Segments links, Storage source, int sourceRows) implements Term {
    @Override
    public boolean tracked() {
      return source.tracked;
    }

    @Override
    public void write(float[] out, int rows, int width, boolean add) {
      source.arena.kernels.gatherSum(links, source.values, out, width, add);
    }

    @Override
    public void backward(float[] slopes, int rows, int width) {
      boolean add = source.hasSlopes();
      source.arena.kernels.gatherSum(
          links.reversed(sourceRows), slopes, source.rawSlopes(), width, add);
    }
  }
}
