package io.relata.compiler.internal.derive;

import io.relata.compiler.shared.ir.Operator;

/** What compiled tapes call, beside {@link Math}. */
final class Arithmetic {
  private Arithmetic() {}

  static double times(double a, double b) {
    double product = a * b;
    return Double.isNaN(product) ? Operator.product(a, b) : product + 0.0;
  }

  static double less(double a, double b) {
    return a < b ? 1 : 0;
  }

  static double atMost(double a, double b) {
    return a <= b ? 1 : 0;
  }

  static double equal(double a, double b) {
    return a == b ? 1 : 0;
  }

  static double select(double condition, double then, double otherwise) {
    return condition != 0 ? then : otherwise;
  }

  static double finite(double a) {
    return Math.abs(a) <= Double.MAX_VALUE ? a : 0;
  }

  static double fmod(double a, double b) {
    return Operator.flooredRemainder(a, b);
  }
}
