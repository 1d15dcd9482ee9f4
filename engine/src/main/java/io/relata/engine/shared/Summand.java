package io.relata.engine.shared;

import io.relata.engine.shared.kernels.Kernels;
import io.relata.engine.shared.kernels.Lookup;
import io.relata.engine.shared.kernels.Segments;
import io.relata.engine.shared.kernels.Sum;
import org.jspecify.annotations.Nullable;

/** One summand of a {@link Fusion}: a matrix that can be added into place without being stored. */
interface Summand {
  boolean tracked();

  void write(Sum sum, int rows);

  void backward(float[] gradients, int rows, int width);

  /**
   * Its turn in a sum. A stored term is only a start for the next. Gathers come last, where one
   * kernel can look their rows up and rectify. The links have no say, or a row's sum would depend
   * on its batch.
   */
  default int rank() {
    return this instanceof Bias ? 0 : this instanceof Plain ? 1 : this instanceof Product ? 2 : 3;
  }

  /** Some of its columns, if they can be computed without the others. */
  default @Nullable Summand columns(int from, int to) {
    return null;
  }

  /** A sum that starts from it, if it is stored. */
  default @Nullable Sum asStart(float[] out, int width) {
    return null;
  }

  /** A stored matrix. */
  record Plain(Storage source) implements Summand {
    @Override
    public boolean tracked() {
      return source.tracked;
    }

    @Override
    public void write(Sum sum, int rows) {
      if (sum.stride() == 0) {
        source.arena.kernels.addRow(sum.start(), rows, asStart(sum.out(), sum.width()));
      } else {
        source.arena.kernels.add(source.values, sum.start(), sum.out(), source.size);
      }
    }

    @Override
    public void backward(float[] gradients, int rows, int width) {
      source.addGradients(gradients);
    }

    @Override
    public Sum asStart(float[] out, int width) {
      return new Sum(source.values, width, out, width);
    }
  }

  /** The same row for every row. */
  record Bias(Storage row) implements Summand {
    @Override
    public boolean tracked() {
      return row.tracked;
    }

    @Override
    public void write(Sum sum, int rows) {
      row.arena.kernels.addRow(row.values, rows, sum);
    }

    @Override
    public void backward(float[] gradients, int rows, int width) {
      row.arena.kernels.addRows(gradients, row.gradients(), rows, width);
    }

    @Override
    public Sum asStart(float[] out, int width) {
      return new Sum(row.values, 0, out, width);
    }

    @Override
    public Summand columns(int from, int to) {
      return new Bias(View.range(from, to).read(row));
    }
  }

  /** [rows, inner] times the transpose of [width, inner]. */
  record Product(Storage input, Storage weight, int inner) implements Summand {
    @Override
    public boolean tracked() {
      return input.tracked || weight.tracked;
    }

    @Override
    public void write(Sum sum, int rows) {
      Arena arena = input.arena;
      int width = sum.width();
      if (fillsVectors(width)) {
        write(sum, rows, Lookup.NONE, null);
        return;
      }
      int padded = (width / arena.kernels.lanes() + 1) * arena.kernels.lanes();
      float[] wide = arena.buffers.take(rows * padded);
      arena.kernels.multiply(
          input.values,
          weight.transposed(width, inner, padded),
          rows,
          inner,
          Sum.into(wide, padded));
      for (int column = 0; column < width; column++) {
        for (int row = 0; row < rows; row++) {
          sum.out()[row * width + column] =
              wide[row * padded + column] + sum.start()[row * sum.stride() + column];
        }
      }
      arena.buffers.give(wide);
    }

    @Override
    public Summand columns(int from, int to) {
      return new Product(input, View.range(from * inner, to * inner).read(weight), inner);
    }

    boolean fillsVectors(int width) {
      return width % input.arena.kernels.lanes() == 0;
    }

    /** For a width that fills vectors. The sum is rectified onto the floor, if there is one. */
    void write(Sum sum, int rows, Lookup[] lookups, float @Nullable [] floor) {
      input.arena.kernels.multiply(
          input.values,
          weight.transposed(sum.width(), inner, sum.width()),
          rows,
          inner,
          sum,
          lookups,
          floor);
    }

    @Override
    public void backward(float[] gradients, int rows, int width) {
      Kernels kernels = input.arena.kernels;
      if (weight.tracked) {
        kernels.addOuterProducts(gradients, input.values, weight.gradients(), rows, width, inner);
      }
      if (input.tracked) {
        kernels.multiply(gradients, weight.values, rows, width, input.gradientSum(inner));
      }
    }
  }

  /** For each target, the weighted sum of its sources' rows. */
  record Gather(Segments links, Storage source, int sourceRows) implements Summand {
    @Override
    public boolean tracked() {
      return source.tracked;
    }

    @Override
    public void write(Sum sum, int rows) {
      source.arena.kernels.gatherSum(links, source.values, sum);
    }

    boolean isLookups(int width) {
      return Lookup.suit(links, source.values, sourceRows, width);
    }

    Lookup[] lookups(int width) {
      return Lookup.of(links, source.values, sourceRows, width);
    }

    @Override
    public void backward(float[] gradients, int rows, int width) {
      Kernels kernels = source.arena.kernels;
      // Turning links around pays only where they are used again and again.
      if (!links.isReversed(sourceRows)) {
        kernels.scatterSum(links, gradients, source.gradients(), width);
        return;
      }
      Segments back = links.reversed(sourceRows);
      if (Lookup.suit(back, gradients, rows, width)) {
        kernels.finish(
            source.gradientSum(width),
            Lookup.of(back, gradients, rows, width),
            null,
            0,
            sourceRows);
      } else {
        kernels.gatherSum(back, gradients, source.gradientSum(width));
      }
    }
  }
}
