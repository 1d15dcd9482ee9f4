package io.relata.analysis.internal.cases;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.fraction.BigFraction;

/**
 * A bound on a form, which is a polynomial whose first coefficient is 1 and which has no constant.
 * So a test has one spelling, however it was scaled.
 *
 * @param isLower whether the form is above the bound, rather than below
 */
public record Inequality(Polynomial form, BigFraction bound, boolean isLower, boolean isStrict) {
  /** That a polynomial, which is not constant, is above 0, or at least 0. */
  static Inequality positive(Polynomial polynomial, boolean isStrict) {
    Polynomial scaled = polynomial.times(polynomial.leading().reciprocal());
    return new Inequality(
        scaled.minus(Polynomial.of(scaled.constant())),
        scaled.constant().negate(),
        polynomial.leading().signum() > 0,
        isStrict);
  }

  /** The same test with a whole bound that it admits, if the form takes only whole values. */
  Inequality rounded(IntPredicate whole) {
    if ((!isStrict && bound.isInteger()) || !form.isWhole(whole)) {
      return this;
    }
    BigFraction cut = new BigFraction(bound.getNumerator().divide(bound.getDenominator()));
    return new Inequality(form, admits(cut) ? cut : cut.add(isLower ? 1 : -1), isLower, false);
  }

  public Inequality negated() {
    return new Inequality(form, bound, !isLower, !isStrict);
  }

  /** What this says is positive. */
  public Polynomial slack() {
    Polynomial above = form.minus(Polynomial.of(bound));
    return isLower ? above : above.negated();
  }

  /** Whether it holds where the form has this value. */
  public boolean admits(BigFraction value) {
    int side = value.compareTo(bound);
    return side == 0 ? !isStrict : (side > 0) == isLower;
  }

  boolean isLinear() {
    return form.degree() == 1;
  }

  /** Whether this implies the other by their bounds alone. */
  boolean tightens(Inequality other) {
    return isLower == other.isLower
        && form.equals(other.form)
        && (other.admits(bound) || (isStrict && bound.equals(other.bound)));
  }

  double estimateSlack(IntToDoubleFunction point) {
    return (form.estimate(point) - Rationals.toDouble(bound)) * (isLower ? 1 : -1);
  }
}
