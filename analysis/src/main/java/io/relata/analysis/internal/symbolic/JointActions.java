package io.relata.analysis.internal.symbolic;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.math.LongMath;
import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.text.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Lists the {@link JointAction}s that max-nondef-actions allows, those nearest to the no-op first.
 */
final class JointActions {
  private static final int MOST = 1000;

  private final SymbolicStep step;
  private final Node legal;
  private final int limit;
  private final List<Integer> reals = new ArrayList<>();
  private final List<Integer> discrete = new ArrayList<>();
  private final List<List<Polynomial>> otherValues = new ArrayList<>();
  private final List<Map<Integer, Polynomial>> changes = new ArrayList<>();

  private JointActions(SymbolicStep step) {
    this.step = step;
    legal = step.legal();
    limit = step.instance.terms().maxNondefActions();
    for (int cell : step.variables.of(Fluent.Kind.ACTION)) {
      if (step.variables.type(cell).isReal()) {
        reals.add(cell);
      } else {
        discrete.add(cell);
        otherValues.add(
            values(cell)
                .mapToObj(Polynomial::of)
                .filter(value -> !value.equals(step.usual(cell)))
                .toList());
      }
    }
  }

  static List<JointAction> of(SymbolicStep step) {
    return new JointActions(step).all();
  }

  private List<JointAction> all() {
    extend(new HashMap<>(), 0);
    changes.sort(Comparator.comparingInt(Map::size));
    List<JointAction> options = new ArrayList<>();
    for (Map<Integer, Polynomial> change : changes) {
      int room = Math.min(limit - change.size(), reals.size());
      checkCount(options.size() + LongMath.binomial(reals.size(), room) * 1.0);
      for (Set<Integer> free : Sets.combinations(ImmutableSet.copyOf(reals), room)) {
        Map<Integer, Polynomial> fixed = new TreeMap<>(change);
        Stream.concat(discrete.stream(), reals.stream())
            .filter(cell -> !free.contains(cell))
            .forEach(cell -> fixed.putIfAbsent(cell, step.usual(cell)));
        if (JointAction.fix(step, legal, fixed) != step.algebra.zero) {
          options.add(JointAction.of(step, legal, fixed, List.copyOf(free)));
        }
      }
    }
    return options;
  }

  private void extend(Map<Integer, Polynomial> change, int first) {
    changes.add(Map.copyOf(change));
    checkCount(changes.size());
    for (int i = first; i < discrete.size() && change.size() < limit; i++) {
      for (Polynomial value : otherValues.get(i)) {
        change.put(discrete.get(i), value);
        extend(change, i + 1);
      }
      change.remove(discrete.get(i));
    }
  }

  /**
   * An integer's lie between the least and the greatest number that preconditions compare it to.
   */
  private LongStream values(int cell) {
    int outcomes = step.variables.outcomes(step.variables.type(cell));
    if (outcomes > 0) {
      return LongStream.range(0, outcomes);
    }
    Algebra algebra = step.algebra;
    double[] bounds =
        step.preconditions.stream()
            .flatMap(condition -> condition.nodes().stream())
            .filter(node -> node.isTest() && node.test().form().equals(Polynomial.variable(cell)))
            .mapToDouble(node -> Rationals.toDouble(node.test().bound()))
            .sorted()
            .toArray();
    long least = bounds.length == 0 ? 0 : (long) Math.floor(bounds[0]);
    long most = bounds.length == 0 ? 0 : (long) Math.ceil(bounds[bounds.length - 1]);
    Node action = algebra.diagrams.leaf(Polynomial.variable(cell));
    Node outside =
        algebra.plus(
            algebra.exceeds(algebra.diagrams.constant(least), action, true),
            algebra.exceeds(action, algebra.diagrams.constant(most), true));
    if (algebra.times(legal, outside) != algebra.zero) {
      throw step.variables
          .fluent(cell)
          .position()
          .error(
              SymbolicStep.REFUSED
                  + "the preconditions must hold the integer "
                  + step.variables.name(cell)
                  + " between two constants");
    }
    checkCount((double) most - least);
    return LongStream.rangeClosed(least, most);
  }

  private void checkCount(double count) {
    if (count > MOST) {
      throw step.instance
          .terms()
          .position()
          .error(
              SymbolicStep.REFUSED
                  + "the discrete actions pass the limit of "
                  + Limits.count(MOST)
                  + " combinations");
    }
  }
}
