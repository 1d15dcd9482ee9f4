package io.relata.analysis.internal.cases;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Where some inequalities hold. Those that are not linear prune only their own multiples. */
public final class Region {
  private final Work work;
  private final IntPredicate whole;
  private final List<Inequality> bounds;
  // Mostly well inside, which spares one of the two linear programs of each test.
  private final Map<Integer, Double> point;

  /** Everywhere. */
  Region(Work work, IntPredicate whole) {
    this(work, whole, List.of(), Map.of());
  }

  private Region(
      Work work, IntPredicate whole, List<Inequality> bounds, Map<Integer, Double> point) {
    this.work = work;
    this.whole = whole;
    this.bounds = bounds;
    this.point = point;
  }

  /** Null if nothing is left. */
  public @Nullable Region and(Inequality test) {
    work.step();
    Inequality added = test.rounded(whole);
    Inequality opposite = added.negated();
    List<Inequality> all = new ArrayList<>();
    for (Inequality bound : bounds) {
      if (bound.tightens(added)) {
        return this;
      }
      if (bound.tightens(opposite)) {
        return null;
      }
      if (!added.tightens(bound)) {
        all.add(bound);
      }
    }
    all.add(added);
    if (!added.isLinear() || isClearlyIn(added)) {
      return new Region(work, whole, all, point);
    }
    work.linearProgram();
    List<Inequality> linear = all.stream().filter(Inequality::isLinear).toList();
    Map<Integer, Double> deepest = Feasibility.deepest(linear);
    return Feasibility.isEmpty(linear, deepest) ? null : new Region(work, whole, all, deepest);
  }

  /** Whether a polynomial may be above 0 somewhere here. */
  boolean reaches(Polynomial polynomial) {
    return polynomial.isConstant()
        ? polynomial.constant().signum() > 0
        : and(Inequality.positive(polynomial, true)) != null;
  }

  /** Those of some bounds that the rest do not imply. */
  public List<Inequality> essentialBounds(Predicate<Inequality> wanted) {
    List<Inequality> kept = new ArrayList<>(bounds);
    for (Inequality bound : bounds.stream().filter(wanted).toList()) {
      kept.remove(bound);
      if (new Region(work, whole, List.copyOf(kept), point).and(bound.negated()) != null) {
        kept.add(bound);
      }
    }
    return kept.stream().filter(wanted).toList();
  }

  /** Whether two numeric diagrams are seen to differ at one point here. */
  boolean tellsApart(Node one, Node other) {
    if (!bounds.stream().allMatch(this::isClearlyIn)) {
      return false;
    }
    Node a = leafAtPoint(one);
    Node b = leafAtPoint(other);
    return a != null && b != null && a != b;
  }

  private @Nullable Node leafAtPoint(Node diagram) {
    Node node = diagram;
    while (node.isTest()) {
      double slack = node.test().estimateSlack(this::coordinate);
      if (Math.abs(slack) <= Feasibility.CLEARLY) {
        return null;
      }
      node = node.child(slack > 0 ? 1 : 0);
    }
    return node;
  }

  private boolean isClearlyIn(Inequality bound) {
    return bound.estimateSlack(this::coordinate) > Feasibility.CLEARLY;
  }

  private double coordinate(int variable) {
    return point.getOrDefault(variable, 0.0);
  }
}
