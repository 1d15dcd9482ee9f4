package io.relata.analysis.internal.cases;

import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import com.google.common.collect.Ordering;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** A sum of products of numbered variables, with exact coefficients. Immutable. */
public final class Polynomial {
  // The highest degree comes first, and the constant last.
  private static final Comparator<List<Integer>> ORDER =
      Comparator.<List<Integer>>comparingInt(product -> -product.size())
          .thenComparing(Comparators.lexicographical(Comparator.<Integer>naturalOrder()));

  public static final Polynomial ZERO = of(0);
  public static final Polynomial ONE = of(1);

  private final SortedMap<List<Integer>, BigFraction> terms;
  private final int hash;

  private Polynomial(SortedMap<List<Integer>, BigFraction> terms) {
    terms.values().removeIf(coefficient -> coefficient.signum() == 0);
    this.terms = terms;
    int sum = 0;
    for (Map.Entry<List<Integer>, BigFraction> term : terms.entrySet()) {
      sum = 961 * sum + 31 * term.getKey().hashCode() + term.getValue().hashCode();
    }
    hash = sum;
  }

  public static Polynomial of(long number) {
    return of(new BigFraction(number));
  }

  public static Polynomial of(BigFraction number) {
    return term(List.of(), number);
  }

  public static Polynomial variable(int variable) {
    return term(List.of(variable), BigFraction.ONE);
  }

  private static Polynomial term(List<Integer> product, BigFraction coefficient) {
    SortedMap<List<Integer>, BigFraction> terms = new TreeMap<>(ORDER);
    terms.put(product, coefficient);
    return new Polynomial(terms);
  }

  public Polynomial plus(Polynomial other) {
    SortedMap<List<Integer>, BigFraction> sum = new TreeMap<>(terms);
    other.terms.forEach(
        (product, coefficient) -> sum.merge(product, coefficient, BigFraction::add));
    return new Polynomial(sum);
  }

  public Polynomial minus(Polynomial other) {
    return plus(other.negated());
  }

  public Polynomial negated() {
    SortedMap<List<Integer>, BigFraction> negated = new TreeMap<>(terms);
    negated.replaceAll((product, coefficient) -> coefficient.negate());
    return new Polynomial(negated);
  }

  public Polynomial times(BigFraction factor) {
    if (factor.equals(BigFraction.ONE)) {
      return this;
    }
    SortedMap<List<Integer>, BigFraction> scaled = new TreeMap<>(terms);
    scaled.replaceAll((product, coefficient) -> coefficient.multiply(factor));
    return new Polynomial(scaled);
  }

  public Polynomial times(Polynomial other) {
    if (isConstant() || other.isConstant()) {
      return isConstant() ? other.times(constant()) : times(other.constant());
    }
    SortedMap<List<Integer>, BigFraction> sum = new TreeMap<>(ORDER);
    terms.forEach(
        (mine, a) ->
            other.terms.forEach(
                (theirs, b) ->
                    sum.merge(
                        Ordering.<Integer>natural()
                            .immutableSortedCopy(Iterables.concat(mine, theirs)),
                        a.multiply(b),
                        BigFraction::add)));
    return new Polynomial(sum);
  }

  public int degree() {
    return terms.isEmpty() ? 0 : terms.firstKey().size();
  }

  /** The highest power of one variable. */
  public int degree(int variable) {
    return terms.keySet().stream()
        .mapToInt(product -> Collections.frequency(product, variable))
        .max()
        .orElse(0);
  }

  public boolean isConstant() {
    return degree() == 0;
  }

  /** The term without a variable. */
  public BigFraction constant() {
    return terms.getOrDefault(List.<Integer>of(), BigFraction.ZERO);
  }

  /** The first term's coefficient. */
  BigFraction leading() {
    return terms.isEmpty() ? BigFraction.ZERO : terms.values().iterator().next();
  }

  /** Of the term that is this variable alone. */
  BigFraction slope(int variable) {
    return terms.getOrDefault(List.of(variable), BigFraction.ZERO);
  }

  /** Whether it is whole wherever some variables are. */
  boolean isWhole(IntPredicate whole) {
    return terms.entrySet().stream()
        .allMatch(
            term -> term.getValue().isInteger() && term.getKey().stream().allMatch(whole::test));
  }

  /** What one power of a variable is multiplied by. */
  public Polynomial coefficient(int variable, int power) {
    SortedMap<List<Integer>, BigFraction> rest = new TreeMap<>(ORDER);
    terms.forEach(
        (product, coefficient) -> {
          if (Collections.frequency(product, variable) == power) {
            rest.put(product.stream().filter(factor -> factor != variable).toList(), coefficient);
          }
        });
    return new Polynomial(rest);
  }

  public BitSet variables() {
    BitSet variables = new BitSet();
    terms.keySet().forEach(product -> product.forEach(variables::set));
    return variables;
  }

  public Polynomial with(int variable, Polynomial value) {
    return degree(variable) == 0 ? this : map(other -> other == variable ? value : variable(other));
  }

  /** With something in the place of every variable. */
  public Polynomial map(IntFunction<Polynomial> values) {
    Polynomial sum = ZERO;
    for (Map.Entry<List<Integer>, BigFraction> term : terms.entrySet()) {
      Polynomial product = of(term.getValue());
      for (int factor : term.getKey()) {
        product = product.times(values.apply(factor));
      }
      sum = sum.plus(product);
    }
    return sum;
  }

  double estimate(IntToDoubleFunction point) {
    double sum = 0;
    for (Map.Entry<List<Integer>, BigFraction> term : terms.entrySet()) {
      double product = Rationals.toDouble(term.getValue());
      for (int factor : term.getKey()) {
        product *= point.applyAsDouble(factor);
      }
      sum += product;
    }
    return sum;
  }

  /** Such as {@code -2 * x + y - 1/3}. */
  public String text(IntFunction<String> names) {
    StringBuilder text = new StringBuilder();
    terms.forEach(
        (product, coefficient) -> {
          boolean negative = coefficient.signum() < 0;
          text.append(text.isEmpty() ? (negative ? "-" : "") : negative ? " - " : " + ");
          List<String> factors = new ArrayList<>(product.stream().map(names::apply).toList());
          if (product.isEmpty() || !coefficient.abs().equals(BigFraction.ONE)) {
            factors.add(0, Rationals.text(coefficient.abs()));
          }
          text.append(String.join(" * ", factors));
        });
    return text.isEmpty() ? "0" : text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Polynomial that
        && hash == that.hash
        && Iterables.elementsEqual(terms.entrySet(), that.terms.entrySet());
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return text(variable -> "x" + variable);
  }
}
