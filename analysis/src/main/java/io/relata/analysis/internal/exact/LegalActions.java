package io.relata.analysis.internal.exact;

import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.Preconditions;
import io.relata.compiler.shared.text.Limits;
import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.PartialAssignment;
import io.relata.constraints.shared.Threshold;
import io.relata.model.Action;
import io.relata.model.Grounding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lists the actions that the preconditions may allow in a state. Each action is made once, and has
 * a number.
 */
final class LegalActions {
  private static final int MOST_ACTIONS = 20_000;
  private static final long MOST_TRIES = 20_000_000;

  private final InstanceRules internals;
  private final ExactTransitions dynamics;
  private final ActionRows<Action, Grounding> rows;
  private final ActionSpace space;
  private final List<Action> actions = new ArrayList<>();
  private final Map<Map<Long, Double>, Integer> numbers = new HashMap<>();
  private @Nullable List<Integer> always;
  private long tries;

  LegalActions(InstanceRules internals, ExactTransitions dynamics) {
    this.internals = internals;
    this.dynamics = dynamics;
    rows = internals.bridge().grounded().actionRows();
    space = rows.space();
    // Few enough to put each to the compiled preconditions, which is faster than working masks out
    // in every state.
    boolean few =
        internals.instance().terms().maxNondefActions() == 1
            && !space.hasNumbers()
            && space.size() < 500;
    always =
        few || !internals.preconditions().dependOnState()
            ? list(internals.preconditions().fixed())
            : null;
  }

  Action action(int number) {
    return actions.get(number);
  }

  /** -1 for one that was never listed. */
  int number(Action action) {
    return numbers.getOrDefault(rows.changes(action), -1);
  }

  /** For the frame's current state. Some may still be illegal. */
  List<Integer> candidates() {
    return always != null ? always : list(internals.preconditions().in(dynamics.rules.frame));
  }

  private List<Integer> list(Preconditions.Translation translation) {
    Masks masks =
        new Masks(
            space,
            internals.instance().terms().maxNondefActions(),
            translation.constraints(),
            null);
    PartialAssignment draft = new PartialAssignment(masks);
    SortedMap<Long, double[]> bounds = new TreeMap<>();
    for (long row = 0; row < space.listedSize(); row++) {
      double[] range = draft.bounds(row);
      if (!(range[1] - range[0] < MOST_ACTIONS)) {
        throw dynamics.tooLarge(
            "the preconditions leave "
                + rows.grounding(row)
                + " over "
                + Limits.count(MOST_ACTIONS)
                + " values");
      }
      if (range[0] != space.defaultValue(row) || range[1] != space.defaultValue(row)) {
        bounds.put(row, range);
      }
    }
    List<Integer> found = new ArrayList<>();
    extend(masks, bounds, new HashMap<>(), 0, found);
    return found;
  }

  /** Goes through the ways to change more rows, from {@code first} on. */
  private void extend(
      Masks masks,
      SortedMap<Long, double[]> bounds,
      Map<Long, Double> changes,
      long first,
      List<Integer> found) {
    if (found.size() > MOST_ACTIONS || ++tries > MOST_TRIES) {
      throw dynamics.tooLarge(
          "its actions are too many to list; the limit is "
              + Limits.count(MOST_ACTIONS)
              + " in a state");
    }
    if (masks.fits(changes)) {
      found.add(
          numbers.computeIfAbsent(
              Map.copyOf(changes),
              key -> {
                actions.add(rows.action(new TreeMap<>(key)));
                return actions.size() - 1;
              }));
    }
    for (Map.Entry<Long, double[]> open :
        changes.size() < masks.limit()
            ? bounds.tailMap(first).entrySet()
            : Set.<Map.Entry<Long, double[]>>of()) {
      long row = open.getKey();
      for (long value = (long) Math.ceil(open.getValue()[0]);
          value <= open.getValue()[1];
          value++) {
        changes.put(row, (double) value);
        LongFunction<double[]> range =
            other -> {
              double fixed = changes.getOrDefault(other, space.defaultValue(other));
              return other > row && bounds.containsKey(other)
                  ? bounds.get(other)
                  : new double[] {fixed, fixed};
            };
        if (value != space.defaultValue(row)
            && masks.constraints().stream()
                .allMatch(constraint -> truth(constraint, range)[1] == 1)) {
          extend(masks, bounds, changes, row + 1, found);
        }
      }
      changes.remove(row);
    }
  }

  /** The least and the greatest truth value that a constraint can have, given each row's range. */
  private static double[] truth(Threshold constraint, LongFunction<double[]> ranges) {
    double[] sum = new double[2];
    ObjDoubleConsumer<double[]> add =
        (range, weight) -> {
          sum[0] += weight * range[weight > 0 ? 0 : 1];
          sum[1] += weight * range[weight > 0 ? 1 : 0];
        };
    constraint.forEachTerm(
        (row, weight) -> add.accept(ranges.apply(row), weight),
        (part, weight) -> add.accept(truth(part, ranges), weight));
    double slack = 1e-9 * (1 + Math.abs(sum[0]) + Math.abs(sum[1]));
    return new double[] {
      sum[0] >= constraint.low() && sum[1] <= constraint.high() ? 1 : 0,
      sum[1] + slack >= constraint.low() && sum[0] - slack <= constraint.high() ? 1 : 0
    };
  }
}
