package io.relata.gnn.shared.weights;

import io.relata.engine.shared.kernels.Matrices;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The main axes of a stream of vectors: the eigenvectors of their fading second moments. */
final class Eigenbasis {
  // Keeps an axis where it was if no vector points along it.
  private static final double INERTIA = 1e-6;
  private static final float FADING = 0.85f;

  /** [size, size], an axis in each row. */
  final float[] rows;

  /** The transpose of those. */
  final float[] columns;

  private final int size;
  private final float[] moments;

  Eigenbasis(int size) {
    this.size = size;
    moments = new float[size * size];
    rows = new float[size * size];
    for (int i = 0; i < size; i++) {
      rows[i * size + i] = 1;
    }
    columns = rows.clone();
  }

  /** Takes [count, size] into account. */
  void observe(float[] vectors, int count) {
    Matrices.addOuterProducts(vectors, vectors, moments, count, size, size);
  }

  /**
   * Moves the axes by one step of orthogonal iteration, and lets the moments fade.
   *
   * @return for each new axis, the old one that it came from
   */
  int[] refresh() {
    float[] images = new float[size * size];
    Matrices.multiply(rows, moments, images, size, size, size);
    double[] strengths = new double[size];
    for (int i = 0; i < images.length; i++) {
      strengths[i / size] += (double) images[i] * rows[i];
      moments[i] *= FADING;
    }
    int[] order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(axis -> -strengths[axis]))
            .mapToInt(axis -> axis)
            .toArray();
    double unit = Math.max(strengths[order[0]], 1e-30);
    double[][] fresh = new double[size][size];
    for (int axis = 0; axis < size; axis++) {
      int old = order[axis] * size;
      Arrays.setAll(fresh[axis], i -> images[old + i] / unit + INERTIA * rows[old + i]);
      orthonormalise(fresh, axis);
    }
    for (int i = 0; i < rows.length; i++) {
      rows[i] = (float) fresh[i / size][i % size];
    }
    Matrices.transpose(rows, columns, size, size);
    return order;
  }

  /** Gram and Schmidt's step for one vector, against those before it. */
  private static void orthonormalise(double[][] vectors, int last) {
    double[] vector = vectors[last];
    for (int earlier = 0; earlier < last; earlier++) {
      double overlap = Vectors.dot(vector, vectors[earlier]);
      for (int i = 0; i < vector.length; i++) {
        vector[i] -= overlap * vectors[earlier][i];
      }
    }
    double length = Math.sqrt(Vectors.dot(vector, vector) + Double.MIN_NORMAL);
    Arrays.setAll(vector, i -> vector[i] / length);
  }

  void pack(BinaryWriter out) {
    out.floats(moments);
    out.floats(rows);
  }

  void unpack(BinaryReader in) {
    in.floatsInto(moments);
    in.floatsInto(rows);
    Matrices.transpose(rows, columns, size, size);
  }
}
