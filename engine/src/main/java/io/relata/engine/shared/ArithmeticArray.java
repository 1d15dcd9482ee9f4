package io.relata.engine.shared;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrayAdapter;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import io.relata.engine.shared.kernels.Arithmetic;

/** The operations of a {@link JvmArray} that go value by value. */
abstract sealed class ArithmeticArray extends NDArrayAdapter permits AxisArray {
  private static final double LN_2 = Math.log(2);

  ArithmeticArray(Arena arena) {
    super(arena, null, null, DataType.FLOAT32, "");
  }

  final JvmArray self() {
    return (JvmArray) this;
  }

  final NDArray scalar(Number number) {
    return manager.full(new Shape(), number.floatValue());
  }

  private NDArray become(NDArray result) {
    intern(result);
    return this;
  }

  private NDArray compare(NDArray other, Elementwise.Comparison comparison) {
    return Elementwise.compare(self(), (JvmArray) other, comparison);
  }

  /** Of a maximum's gradient. A tie splits it, as in PyTorch. */
  private static double share(double own, double other) {
    return own > other ? 1 : own == other ? 0.5 : 0;
  }

  @Override
  public NDArray sub(NDArray other) {
    return Elementwise.combine(self(), (JvmArray) other, Arithmetic.SUBTRACT);
  }

  @Override
  public NDArray mul(NDArray other) {
    return Elementwise.combine(self(), (JvmArray) other, Arithmetic.MULTIPLY);
  }

  @Override
  public NDArray div(NDArray other) {
    return Elementwise.combine(self(), (JvmArray) other, Arithmetic.DIVIDE);
  }

  @Override
  public NDArray add(Number number) {
    return Elementwise.affine(self(), 1, number.floatValue());
  }

  @Override
  public NDArray sub(Number number) {
    return Elementwise.affine(self(), 1, -number.floatValue());
  }

  @Override
  public NDArray mul(Number number) {
    return Elementwise.affine(self(), number.floatValue(), 0);
  }

  @Override
  public NDArray div(Number number) {
    return Elementwise.affine(self(), 1 / number.floatValue(), 0);
  }

  @Override
  public NDArray addi(NDArray other) {
    return become(add(other));
  }

  @Override
  public NDArray addi(Number number) {
    return become(add(number));
  }

  @Override
  public NDArray subi(NDArray other) {
    return become(sub(other));
  }

  @Override
  public NDArray subi(Number number) {
    return become(sub(number));
  }

  @Override
  public NDArray muli(NDArray other) {
    return become(mul(other));
  }

  @Override
  public NDArray muli(Number number) {
    return become(mul(number));
  }

  @Override
  public NDArray divi(NDArray other) {
    return become(div(other));
  }

  @Override
  public NDArray divi(Number number) {
    return become(div(number));
  }

  @Override
  public NDArray neg() {
    return mul(-1);
  }

  @Override
  public NDArray square() {
    return mul(this);
  }

  @Override
  public NDArray exp() {
    return UnaryOperations.exp(self(), 0);
  }

  @Override
  public NDArray log() {
    return UnaryOperations.map(self(), Math::log, (x, y) -> 1 / x);
  }

  @Override
  public NDArray log2() {
    return UnaryOperations.map(self(), x -> Math.log(x) / LN_2, (x, y) -> 1 / (x * LN_2));
  }

  @Override
  public NDArray sqrt() {
    return UnaryOperations.sqrt(self());
  }

  @Override
  public NDArray sin() {
    return UnaryOperations.map(self(), Math::sin, (x, y) -> Math.cos(x));
  }

  @Override
  public NDArray cos() {
    return UnaryOperations.map(self(), Math::cos, (x, y) -> -Math.sin(x));
  }

  @Override
  public NDArray abs() {
    return UnaryOperations.map(self(), Math::abs, (x, y) -> Math.signum(x));
  }

  @Override
  public NDArray sign() {
    return UnaryOperations.map(self(), Math::signum, (x, y) -> 0);
  }

  @Override
  public NDArray tanh() {
    return UnaryOperations.tanh(self());
  }

  @Override
  public NDArray erf() {
    return UnaryOperations.erf(self());
  }

  @Override
  public NDArray pow(Number exponent) {
    return exponent.doubleValue() == 2 ? square() : pow(scalar(exponent));
  }

  @Override
  public NDArray pow(NDArray exponent) {
    return Elementwise.zip(
        self(),
        (JvmArray) exponent,
        Math::pow,
        (x, p) -> p == 0 ? 0 : p * Math.pow(x, p - 1),
        (x, p) -> x == 0 ? 0 : Math.pow(x, p) * Math.log(x));
  }

  @Override
  public NDArray clip(Number min, Number max) {
    float least = min.floatValue();
    float most = max.floatValue();
    return UnaryOperations.map(
        self(), x -> Math.min(most, Math.max(least, x)), (x, y) -> x == y ? 1 : 0);
  }

  @Override
  public NDArray maximum(NDArray other) {
    return Elementwise.zip(
        self(), (JvmArray) other, Math::max, ArithmeticArray::share, (x, y) -> share(y, x));
  }

  @Override
  public NDArray minimum(NDArray other) {
    return Elementwise.zip(
        self(), (JvmArray) other, Math::min, (x, y) -> share(y, x), ArithmeticArray::share);
  }

  @Override
  public NDArray maximum(Number number) {
    return maximum(scalar(number));
  }

  @Override
  public NDArray minimum(Number number) {
    return minimum(scalar(number));
  }

  @Override
  public NDArray eq(NDArray other) {
    return compare(other, (x, y) -> x == y);
  }

  @Override
  public NDArray eq(Number number) {
    return eq(scalar(number));
  }

  @Override
  public NDArray neq(NDArray other) {
    return compare(other, (x, y) -> x != y);
  }

  @Override
  public NDArray neq(Number number) {
    return neq(scalar(number));
  }

  @Override
  public NDArray gt(NDArray other) {
    return compare(other, (x, y) -> x > y);
  }

  @Override
  public NDArray gt(Number number) {
    return gt(scalar(number));
  }

  @Override
  public NDArray gte(NDArray other) {
    return compare(other, (x, y) -> x >= y);
  }

  @Override
  public NDArray gte(Number number) {
    return gte(scalar(number));
  }

  @Override
  public NDArray lt(NDArray other) {
    return compare(other, (x, y) -> x < y);
  }

  @Override
  public NDArray lt(Number number) {
    return lt(scalar(number));
  }

  @Override
  public NDArray lte(NDArray other) {
    return compare(other, (x, y) -> x <= y);
  }

  @Override
  public NDArray lte(Number number) {
    return lte(scalar(number));
  }

  @Override
  public NDArray logicalAnd(NDArray other) {
    return compare(other, (x, y) -> x != 0 && y != 0);
  }

  @Override
  public NDArray logicalOr(NDArray other) {
    return compare(other, (x, y) -> x != 0 || y != 0);
  }

  @Override
  public NDArray logicalNot() {
    return eq(0);
  }

  @Override
  public NDArray stopGradient() {
    self().arena.noteCut(self().storage());
    return Elementwise.held(self());
  }

  /** On PyTorch too, DJL's copy has no gradient. */
  @Override
  public NDArray duplicate() {
    return stopGradient();
  }
}
