package io.relata.analysis.internal.cases;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.linear.LinearConstraint;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.LinearObjectiveFunction;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.linear.Relationship;
import org.hipparchus.optim.linear.SimplexSolver;
import org.hipparchus.optim.nonlinear.scalar.GoalType;

/**
 * Whether linear inequalities can hold together. A linear program, in doubles, finds the point that
 * is deepest inside them. If that is not clearly inside, the few that are tight there are put to an
 * exact proof. So rounding may keep an empty region, but never drops one that has a point.
 */
final class Feasibility {
  static final double CLEARLY = 1e-7;
  private static final double TIGHT = 1e-6;
  private static final int MOST_PIVOTS = 1000;
  private static final int MOST_ROWS = 500;

  private Feasibility() {}

  /** The deepest point, up to a depth of 1; the origin, if the solver fails. */
  static Map<Integer, Double> deepest(List<Inequality> inequalities) {
    BitSet used = new BitSet();
    inequalities.forEach(inequality -> used.or(inequality.form().variables()));
    int[] variables = used.stream().toArray();
    int depth = variables.length;
    // The depth is 1 minus the last unknown, and each variable is a difference of two.
    double[] shortfall = new double[2 * depth + 1];
    shortfall[2 * depth] = 1;
    List<LinearConstraint> rows = new ArrayList<>();
    for (Inequality inequality : inequalities) {
      int sign = inequality.isLower() ? 1 : -1;
      double[] row = shortfall.clone();
      for (int i = 0; i < depth; i++) {
        row[i] = sign * Rationals.toDouble(inequality.form().slope(variables[i]));
        row[depth + i] = -row[i];
      }
      rows.add(
          new LinearConstraint(
              row, Relationship.GEQ, 1 + sign * Rationals.toDouble(inequality.bound())));
    }
    Map<Integer, Double> point = new HashMap<>();
    try {
      double[] best =
          new SimplexSolver(1e-9)
              .optimize(
                  new LinearObjectiveFunction(shortfall, 0),
                  new LinearConstraintSet(rows),
                  GoalType.MINIMIZE,
                  new NonNegativeConstraint(true),
                  new MaxIter(MOST_PIVOTS))
              .getPoint();
      for (int i = 0; i < depth; i++) {
        point.put(variables[i], best[i] - best[depth + i]);
      }
      return point;
    } catch (MathRuntimeException numerical) {
      return Map.of();
    }
  }

  /** Tries to prove that they cannot hold together, given their {@link #deepest} point. */
  static boolean isEmpty(List<Inequality> inequalities, Map<Integer, Double> deepest) {
    double[] slacks =
        inequalities.stream()
            .mapToDouble(one -> one.estimateSlack(variable -> deepest.getOrDefault(variable, 0.0)))
            .toArray();
    double least = Doubles.min(slacks);
    return least <= CLEARLY
        && contradict(
            IntStream.range(0, slacks.length)
                .filter(i -> deepest.isEmpty() || slacks[i] <= least + TIGHT * (1 - least))
                .mapToObj(inequalities::get)
                .toList());
  }

  /** Fourier and Motzkin's elimination. It gives up where the rows multiply. */
  private static boolean contradict(List<Inequality> given) {
    Collection<Inequality> rows = given;
    while (!rows.isEmpty() && rows.size() <= MOST_ROWS) {
      // The first variable has the coefficient 1 wherever it stands.
      int first =
          rows.stream().mapToInt(row -> row.form().variables().nextSetBit(0)).min().orElseThrow();
      List<Inequality> lower = new ArrayList<>();
      List<Inequality> upper = new ArrayList<>();
      Set<Inequality> rest = new LinkedHashSet<>();
      for (Inequality row : rows) {
        (row.form().slope(first).signum() == 0 ? rest : row.isLower() ? lower : upper).add(row);
      }
      for (Inequality below : lower) {
        for (Inequality above : upper) {
          Polynomial room = below.slack().plus(above.slack());
          boolean isStrict = below.isStrict() || above.isStrict();
          if (!room.isConstant()) {
            rest.add(Inequality.positive(room, isStrict));
          } else if (room.constant().signum() < (isStrict ? 1 : 0)) {
            return true;
          }
        }
      }
      rows = rest;
    }
    return false;
  }
}
