package io.relata.classical.internal.search;

import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A ground expression in doubles, whose variables are functions' atoms. NaN is undefined. */
sealed interface Term {
  /** Given each variable's value, by its atom. */
  double value(double[] values);

  IntStream variables();

  /** With other terms in place of the variables. */
  Term replacing(IntFunction<Term> terms);

  /** The atoms are in order, and no weight is 0. */
  record Linear(ImmutableIntArray atoms, ImmutableDoubleArray weights, double constant)
      implements Term {
    @Override
    public double value(double[] values) {
      return constant + weighted(values);
    }

    double weighted(double[] values) {
      double sum = 0;
      for (int i = 0; i < atoms.length(); i++) {
        sum += weights.get(i) * values[atoms.get(i)];
      }
      return sum;
    }

    @Override
    public IntStream variables() {
      return atoms.stream();
    }

    @Override
    public Term replacing(IntFunction<Term> terms) {
      Term sum = Term.of(constant);
      for (int i = 0; i < atoms.length(); i++) {
        sum = Term.of('+', sum, Term.of('*', Term.of(weights.get(i)), terms.apply(atoms.get(i))));
      }
      return sum;
    }

    private Linear plus(double factor, Linear other) {
      ImmutableIntArray.Builder all = ImmutableIntArray.builder();
      ImmutableDoubleArray.Builder sums = ImmutableDoubleArray.builder();
      for (int i = 0, j = 0; i < atoms.length() || j < other.atoms.length(); ) {
        int atom =
            Math.min(
                i < atoms.length() ? atoms.get(i) : Integer.MAX_VALUE,
                j < other.atoms.length() ? other.atoms.get(j) : Integer.MAX_VALUE);
        double own = i < atoms.length() && atoms.get(i) == atom ? weights.get(i++) : 0;
        double sum =
            own
                + (j < other.atoms.length() && other.atoms.get(j) == atom
                    ? factor * other.weights.get(j++)
                    : 0);
        if (sum != 0) {
          all.add(atom);
          sums.add(sum);
        }
      }
      return new Linear(all.build(), sums.build(), constant + factor * other.constant);
    }
  }

  /** A product or a quotient of variables, or what has one. */
  record Nonlinear(char operator, Term left, Term right) implements Term {
    @Override
    public double value(double[] values) {
      double one = left.value(values);
      double other = right.value(values);
      return switch (operator) {
        case '+' -> one + other;
        case '-' -> one - other;
        case '*' -> one * other;
        default -> other == 0 ? Double.NaN : one / other;
      };
    }

    @Override
    public IntStream variables() {
      return IntStream.concat(left.variables(), right.variables()).distinct();
    }

    @Override
    public Term replacing(IntFunction<Term> terms) {
      return Term.of(operator, left.replacing(terms), right.replacing(terms));
    }
  }

  static Linear of(double constant) {
    return new Linear(ImmutableIntArray.of(), ImmutableDoubleArray.of(), constant);
  }

  static Term variable(int atom) {
    return new Linear(ImmutableIntArray.of(atom), ImmutableDoubleArray.of(1), 0);
  }

  /** Linear wherever its parts make it so. */
  static Term of(char operator, Term left, Term right) {
    if (left instanceof Linear one && right instanceof Linear other) {
      if (operator == '+' || operator == '-') {
        return one.plus(operator == '+' ? 1 : -1, other);
      }
      if (isConstant(other)) {
        return of(0)
            .plus(
                operator == '*'
                    ? other.constant
                    : other.constant == 0 ? Double.NaN : 1 / other.constant,
                one);
      }
      if (operator == '*' && isConstant(one)) {
        return of(0).plus(one.constant, other);
      }
    }
    return new Nonlinear(operator, left, right);
  }

  static boolean isConstant(Term term) {
    return term instanceof Linear linear && linear.atoms.isEmpty();
  }
}
