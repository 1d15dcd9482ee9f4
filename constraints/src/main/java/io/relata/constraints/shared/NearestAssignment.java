package io.relata.constraints.shared;

import com.google.common.primitives.Doubles;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;

/** Keeps as much of a wanted action as is legal. */
public final class NearestAssignment {
  private NearestAssignment() {}

  /** A draft that is ready to be finished. Earlier rows have the first claim on what they share. */
  public static PartialAssignment draft(Masks masks, Map<Long, Double> wanted) {
    PartialAssignment draft = new PartialAssignment(masks);
    draft.begin(masks.everything());
    wanted.forEach(
        (row, value) -> {
          if (draft.canChange(row)) {
            draft.choose(row, nearest(draft, row, value));
          }
        });
    Map<Long, Double> rest = draft.canStop() ? null : draft.anySolution();
    if (rest != null) {
      rest.forEach(
          (row, value) -> {
            if (!draft.isChosen(row)) {
              draft.choose(row, value);
            }
          });
    }
    return draft;
  }

  private static double nearest(PartialAssignment draft, long row, double wanted) {
    double[] bounds = draft.bounds(row);
    double[] values = draft.values(row, bounds, true);
    return values == null
        ? Math.max(bounds[0], Math.min(bounds[1], wanted))
        : Collections.min(
            Doubles.asList(values), Comparator.comparingDouble(value -> Math.abs(value - wanted)));
  }
}
