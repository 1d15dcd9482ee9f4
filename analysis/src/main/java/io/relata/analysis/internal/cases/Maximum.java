package io.relata.analysis.internal.cases;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The maximum of a diagram over one real variable, as a diagram over the others. Each path bounds
 * the variable, and its leaf is largest at a bound or at its summit. Where a bound is strict, this
 * is the supremum.
 */
public final class Maximum {
  private static final BigFraction MINUS_HALF = new BigFraction(-1, 2);

  private final Algebra algebra;
  private final Diagrams diagrams;
  private final int variable;
  private final Polynomial usual;

  /** Why a maximum cannot be had. */
  public enum Obstacle {
    UNBOUNDED,
    NOT_LINEAR
  }

  /** There is no maximum, or none of this form. */
  public static final class Impossible extends RuntimeException {
    private static final long serialVersionUID = 1;
    public final Obstacle obstacle;

    Impossible(Obstacle obstacle) {
      this.obstacle = obstacle;
    }
  }

  private record Bound(Polynomial at, boolean isStrict) {}

  /** Where all values are as good, the one nearest to {@code usual} is noted in a leaf's action. */
  public Maximum(Algebra algebra, int variable, Polynomial usual) {
    this.algebra = algebra;
    diagrams = algebra.diagrams;
    this.variable = variable;
    this.usual = usual;
  }

  /**
   * The most that each point can reach by this variable.
   *
   * @throws Impossible unless the variable is linear in tests, and at most quadratic in leaves
   */
  public Node of(Node diagram) {
    return diagrams.belowSwitches(
        List.of(diagram), below -> over(below.get(0), diagrams.everywhere, diagrams.everywhere));
  }

  /** {@code others} is {@code path} without the tests on the variable. */
  private Node over(Node node, Region path, Region others) {
    if (node.isLeaf()) {
      return node == Node.NONE ? node : ofLeaf(node, path, others);
    }
    Inequality test = node.test();
    Function<Region, Node> then = where -> below(node.child(1), path.and(test), where);
    Function<Region, Node> otherwise =
        where -> below(node.child(0), path.and(test.negated()), where);
    return test.form().degree(variable) == 0
        ? diagrams.branch(test, others, then, otherwise)
        : algebra.better(then.apply(others), otherwise.apply(others), others);
  }

  private Node below(Node node, @Nullable Region path, Region others) {
    return path == null ? Node.NONE : over(node, path, others);
  }

  private Node ofLeaf(Node leaf, Region path, Region others) {
    List<Bound> lower = new ArrayList<>();
    List<Bound> upper = new ArrayList<>();
    for (Inequality test : path.essentialBounds(bound -> bound.form().degree(variable) > 0)) {
      Polynomial slack = test.slack();
      Polynomial slope = slack.coefficient(variable, 1);
      if (slack.degree(variable) > 1 || !slope.isConstant()) {
        throw new Impossible(Obstacle.NOT_LINEAR);
      }
      Polynomial at = slack.coefficient(variable, 0).times(slope.constant().reciprocal().negate());
      (slope.constant().signum() > 0 ? lower : upper).add(new Bound(at, test.isStrict()));
    }
    return tightest(
        lower,
        true,
        others,
        (low, around) ->
            tightest(
                upper,
                false,
                around,
                (high, where) ->
                    (low.isEmpty() || high.isEmpty())
                        ? between(leaf, low, high, where)
                        : diagrams.ifPositive(
                            high.get().at().minus(low.get().at()),
                            low.get().isStrict() || high.get().isStrict(),
                            where,
                            room -> between(leaf, low, high, room),
                            none -> Node.NONE)));
  }

  /** Splits a region by which bound binds. Of two that are equal, the strict one does. */
  private Node tightest(
      List<Bound> bounds,
      boolean isLower,
      Region region,
      BiFunction<Optional<Bound>, Region, Node> then) {
    if (bounds.size() < 2) {
      return then.apply(bounds.stream().findFirst(), region);
    }
    Polynomial lead = bounds.get(0).at().minus(bounds.get(1).at());
    List<Bound> withoutSecond = new ArrayList<>(bounds);
    withoutSecond.remove(1);
    return diagrams.ifPositive(
        isLower ? lead : lead.negated(),
        !bounds.get(0).isStrict(),
        region,
        first -> tightest(withoutSecond, isLower, first, then),
        second -> tightest(bounds.subList(1, bounds.size()), isLower, second, then));
  }

  private Node between(Node leaf, Optional<Bound> low, Optional<Bound> high, Region region) {
    Polynomial value = leaf.value();
    Polynomial slope = value.coefficient(variable, 1);
    Polynomial curve = value.coefficient(variable, 2);
    if (value.degree(variable) > 2 || !curve.isConstant()) {
      throw new Impossible(Obstacle.NOT_LINEAR);
    }
    if (value.degree(variable) == 0) {
      return leaf.leaf().action().isEmpty() ? leaf : nearest(leaf, usual, low, high, region);
    }
    if (curve.constant().signum() < 0) {
      return nearest(leaf, slope.times(MINUS_HALF.divide(curve.constant())), low, high, region);
    }
    if (curve.constant().signum() > 0) {
      // A parabola that opens upwards is larger at the end that is further from its bottom.
      return diagrams.ifPositive(
          slope.plus(curve.times(finite(low).plus(finite(high)))),
          true,
          region,
          yes -> at(leaf, finite(high)),
          no -> at(leaf, finite(low)));
    }
    return diagrams.ifPositive(
        slope,
        true,
        region,
        rising -> at(leaf, finite(high)),
        notRising ->
            diagrams.ifPositive(
                slope,
                false,
                notRising,
                flat -> nearest(leaf, usual, low, high, flat),
                falling -> at(leaf, finite(low))));
  }

  private Node nearest(
      Node leaf, Polynomial wanted, Optional<Bound> low, Optional<Bound> high, Region region) {
    if (low.isPresent()) {
      return diagrams.ifPositive(
          low.get().at().minus(wanted),
          true,
          region,
          beyond -> at(leaf, low.get().at()),
          rest -> nearest(leaf, wanted, Optional.empty(), high, rest));
    }
    return high.isEmpty()
        ? at(leaf, wanted)
        : diagrams.ifPositive(
            wanted.minus(high.get().at()),
            true,
            region,
            beyond -> at(leaf, high.get().at()),
            rest -> at(leaf, wanted));
  }

  private static Polynomial finite(Optional<Bound> bound) {
    return bound.orElseThrow(() -> new Impossible(Obstacle.UNBOUNDED)).at();
  }

  private Node at(Node leaf, Polynomial value) {
    return diagrams.leaf(leaf.leaf().map(polynomial -> polynomial.with(variable, value)));
  }
}
