package io.relata.constraints.shared;

import com.google.common.collect.Maps;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Makes a legal action out of one that the masks could not keep legal. */
final class Fallback {
  private static final int HALVINGS = 12;
  private static final int RANDOM_TRIES = 2000;

  private Fallback() {}

  /**
   * Halves the way to a known legal action until it is legal. If none is known, tries at random.
   */
  static Map<Long, Double> repair(Masks masks, Map<Long, Double> wanted, RandomGenerator random) {
    Map<Long, Double> anchor = new PartialAssignment(masks).anySolution();
    for (int halving = 1; anchor != null && halving <= HALVINGS + 1; halving++) {
      Map<Long, Double> values =
          halving > HALVINGS
              ? anchor
              : between(masks.space, anchor, wanted, Math.scalb(1.0, -halving));
      if (masks.fits(
              Maps.filterEntries(
                  values, row -> row.getValue() != masks.space.defaultValue(row.getKey())))
          && masks.passesTest(values)) {
        return values;
      }
    }
    for (int attempt = 0; !masks.contradictory && attempt < RANDOM_TRIES; attempt++) {
      PartialAssignment draft = RandomAssignment.draft(masks, random);
      if (draft.isLegal()) {
        return draft.finish(random);
      }
    }
    throw new NoLegalActionException(masks.contradictory);
  }

  /** Numbers go a share of the way from the anchor; of the other choices, that share is kept. */
  private static Map<Long, Double> between(
      ActionSpace space, Map<Long, Double> anchor, Map<Long, Double> wanted, double share) {
    Map<Long, Double> values = new LinkedHashMap<>(anchor);
    int kept = (int) (share * wanted.keySet().stream().filter(row -> !space.isNumber(row)).count());
    for (Map.Entry<Long, Double> entry : wanted.entrySet()) {
      long row = entry.getKey();
      if (space.isNumber(row)) {
        double from = anchor.getOrDefault(row, space.defaultValue(row));
        double value = from + share * (entry.getValue() - from);
        values.put(row, space.kind(row) == ActionSpace.Kind.INT ? Math.rint(value) : value);
      } else if (kept-- > 0) {
        values.put(row, entry.getValue());
      }
    }
    return values;
  }
}
