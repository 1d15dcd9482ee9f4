package io.relata.planning.internal.plan;

/** Arithmetic on a plan's knobs, laid end to end. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  static void addTo(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /** Zeroes the slopes that push a knob against its end, and says whether any other is left. */
  static boolean dropBlocked(double[] gradient, double[] knobs, Controls controls) {
    boolean any = false;
    for (int at = 0; at < gradient.length; ) {
      for (int i = 0; i < controls.size; i++, at++) {
        gradient[at] =
            knobs[at] == (gradient[at] > 0 ? controls.high(i) : controls.low(i)) ? 0 : gradient[at];
        any |= gradient[at] != 0;
      }
    }
    return any;
  }
}
