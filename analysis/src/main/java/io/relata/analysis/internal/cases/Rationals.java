package io.relata.analysis.internal.cases;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.hipparchus.fraction.BigFraction;

/** Between doubles, exact fractions and text. */
public final class Rationals {
  private static final long SMALL_DENOMINATOR = 1_000_000;
  private static final int SHORT_TEXT = 12;
  private static final MathContext SHOWN = new MathContext(9);

  private Rationals() {}

  /** The shortest decimal that reads as this double, so that 0.3 is 3/10. */
  public static BigFraction decimal(double number) {
    BigDecimal text = BigDecimal.valueOf(number);
    BigDecimal plain = text.scale() < 0 ? text.setScale(0) : text;
    return new BigFraction(plain.unscaledValue(), BigInteger.TEN.pow(plain.scale()));
  }

  /** The same for a constant that was computed in doubles, such as 1 / 3 or 1 - 0.9. */
  public static BigFraction intended(double number) {
    if (Math.abs(number) >= SMALL_DENOMINATOR) {
      return decimal(number);
    }
    // The convergents of its continued fraction.
    long[] before = {0, 1};
    long[] last = {1, 0};
    double rest = number;
    while (Math.abs(rest) <= SMALL_DENOMINATOR && last[1] <= SMALL_DENOMINATOR) {
      long whole = (long) Math.floor(rest);
      long[] next = {whole * last[0] + before[0], whole * last[1] + before[1]};
      if (Math.abs((double) next[0] / next[1] - number) <= 8 * Math.ulp(number)) {
        return new BigFraction(next[0], next[1]);
      }
      before = last;
      last = next;
      rest = 1 / (rest - whole);
    }
    return decimal(number);
  }

  public static double toDouble(BigFraction number) {
    return number.getNumerator().bitLength() < 53 && number.getDenominator().bitLength() < 53
        ? number.getNumerator().doubleValue() / number.getDenominator().doubleValue()
        : quotient(number, MathContext.DECIMAL128).doubleValue();
  }

  /** Exact where that is short, and else to nine digits. */
  public static String text(BigFraction number) {
    BigDecimal rounded = quotient(number, SHOWN).stripTrailingZeros();
    String fraction = number.getNumerator() + "/" + number.getDenominator();
    return number.getDenominator().equals(BigInteger.ONE)
        ? number.getNumerator().toString()
        : (decimal(rounded.doubleValue()).equals(number) || fraction.length() > SHORT_TEXT)
            ? rounded.toPlainString()
            : fraction;
  }

  private static BigDecimal quotient(BigFraction number, MathContext digits) {
    return new BigDecimal(number.getNumerator())
        .divide(new BigDecimal(number.getDenominator()), digits);
  }
}
