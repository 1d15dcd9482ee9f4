package io.relata.engine.shared.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A benchmark: the matrix kernels beside the core's peak, which is ten independent chains of
 * multiply-adds.
 */
public final class KernelPeak {
  private static final int ROWS = 1000;
  private static final int WIDTH = 16;

  private KernelPeak() {}

  public static void main(String[] arguments) {
    Kernels kernels = Kernels.FASTEST;
    float[] a = new float[2 * ROWS * WIDTH];
    float[] b = a.clone();
    float[] out = a.clone();
    double products = ROWS * WIDTH * WIDTH;
    measure("peak", 10.0 * kernels.lanes() * ROWS, () -> chains(a, out));
    measure(
        "rows times weights",
        products,
        () -> kernels.multiply(a, b, ROWS, WIDTH, Sum.onto(out, WIDTH)));
    measure(
        "the weights' gradient",
        products,
        () -> kernels.addOuterProducts(a, b, out, ROWS, WIDTH, WIDTH));
  }

  private static void measure(String name, double multiplyAdds, Runnable work) {
    double best = 0;
    for (int trial = 0; trial < 20; trial++) {
      long start = System.nanoTime();
      for (int i = 0; i < 5000; i++) {
        work.run();
      }
      best = Math.max(best, 2 * multiplyAdds * 5000 / (System.nanoTime() - start));
    }
    System.out.printf("%-22s %4.0f GFLOP/s%n", name, best);
  }

  private static void chains(float[] in, float[] out) {
    VectorSpecies<Float> species = FloatVector.SPECIES_PREFERRED;
    FloatVector factor = FloatVector.fromArray(species, in, 10);
    FloatVector s0 = FloatVector.fromArray(species, in, 0);
    FloatVector s1 = FloatVector.fromArray(species, in, 1);
    FloatVector s2 = FloatVector.fromArray(species, in, 2);
    FloatVector s3 = FloatVector.fromArray(species, in, 3);
    FloatVector s4 = FloatVector.fromArray(species, in, 4);
    FloatVector s5 = FloatVector.fromArray(species, in, 5);
    FloatVector s6 = FloatVector.fromArray(species, in, 6);
    FloatVector s7 = FloatVector.fromArray(species, in, 7);
    FloatVector s8 = FloatVector.fromArray(species, in, 8);
    FloatVector s9 = FloatVector.fromArray(species, in, 9);
    for (int i = 0; i < ROWS; i++) {
      s0 = factor.fma(factor, s0);
      s1 = factor.fma(factor, s1);
      s2 = factor.fma(factor, s2);
      s3 = factor.fma(factor, s3);
      s4 = factor.fma(factor, s4);
      s5 = factor.fma(factor, s5);
      s6 = factor.fma(factor, s6);
      s7 = factor.fma(factor, s7);
      s8 = factor.fma(factor, s8);
      s9 = factor.fma(factor, s9);
    }
    s0.add(s1).add(s2).add(s3).add(s4).add(s5).add(s6).add(s7).add(s8).add(s9).intoArray(out, 0);
  }
}
