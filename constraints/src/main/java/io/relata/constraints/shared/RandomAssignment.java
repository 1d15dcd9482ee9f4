package io.relata.constraints.shared;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;

/** Draws a legal action with no preference. */
public final class RandomAssignment {
  private static final int BLIND_DRAWS = 40;
  private static final long NOOP = -1;

  private RandomAssignment() {}

  /** A draft that is ready to be finished. */
  public static PartialAssignment draft(Masks masks, RandomGenerator random) {
    PartialAssignment draft = new PartialAssignment(masks);
    if (masks.limit == Integer.MAX_VALUE) {
      drawEach(draft, random);
    } else {
      drawSome(draft, random);
    }
    return draft;
  }

  private static void drawEach(PartialAssignment draft, RandomGenerator random) {
    for (Group group : draft.masks().groups()) {
      draft.begin(group);
      long[] rows = group.rows().clone();
      // In a random order, so that the first in line does not use up what they share.
      for (int left = rows.length; left > 0 && !draft.isFull(); left--) {
        int next = random.nextInt(left);
        draft.choose(rows[next], value(draft, rows[next], true, random));
        rows[next] = rows[left - 1];
      }
    }
  }

  private static void drawSome(PartialAssignment draft, RandomGenerator random) {
    Masks masks = draft.masks();
    draft.begin(masks.everything());
    // After this many draws, no ground action is likely to be missing.
    double draws = Math.min(masks.limit, 50.0 * (masks.space.size() + 1));
    for (long draw = 0; !draft.isFull() && (draw < draws || !draft.canStop()); draw++) {
      long row = legalRow(draft, draw < draws, random);
      if (row != NOOP && !draft.isChosen(row)) {
        draft.choose(
            row,
            value(
                draft,
                row,
                masks.space.kind(row) != ActionSpace.Kind.BOOL && draft.canStop(),
                random));
      }
    }
  }

  /** Uniform over the rows that may change and, if {@code mayIdle}, those chosen and the no-op. */
  private static long legalRow(PartialAssignment draft, boolean mayIdle, RandomGenerator random) {
    Masks masks = draft.masks();
    LongPredicate legal =
        row -> (row == NOOP || draft.isChosen(row)) ? mayIdle : draft.canChange(row);
    for (int draw = 0;
        draw < BLIND_DRAWS
            || (draft.canChangeUnconstrained()
                && masks.space.size() > masks.circuit.rows.length + (long) masks.limit);
        draw++) {
      long row = random.nextLong(NOOP, masks.space.size());
      if (legal.test(row)) {
        return row;
      }
    }
    long[] rows =
        LongStream.concat(
                LongStream.of(NOOP),
                draft.canChangeUnconstrained()
                    ? LongStream.range(0, masks.space.size())
                    : Arrays.stream(masks.circuit.rows))
            .filter(legal)
            .toArray();
    if (rows.length > 0) {
      return rows[random.nextInt(rows.length)];
    }
    if (!draft.hope()) {
      draft.abandon();
    }
    return NOOP;
  }

  private static double value(
      PartialAssignment draft, long row, boolean withDefault, RandomGenerator random) {
    ActionSpace space = draft.masks().space;
    double[] bounds = draft.bounds(row);
    double[] values = draft.values(row, bounds, withDefault);
    if (values != null) {
      return values[random.nextInt(values.length)];
    }
    boolean whole = space.kind(row) == ActionSpace.Kind.INT;
    if (Double.isFinite(bounds[1] - bounds[0])) {
      double offset = random.nextDouble() * (bounds[1] - bounds[0] + (whole ? 1 : 0));
      return Math.min(bounds[1], bounds[0] + (whole ? Math.floor(offset) : offset));
    }
    double noise = whole ? Math.rint(random.nextGaussian()) : random.nextGaussian();
    return Double.isFinite(bounds[0])
        ? bounds[0] + Math.abs(noise)
        : Double.isFinite(bounds[1])
            ? bounds[1] - Math.abs(noise)
            : space.defaultValue(row) + noise;
  }
}
