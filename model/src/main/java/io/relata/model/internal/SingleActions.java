package io.relata.model.internal;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import java.util.stream.IntStream;

/** The legal actions of one observation that flip a single boolean ground action, or none. */
public final class SingleActions {
  /** Stands for the no-op among rows of {@link BaseGroundedModel#groundActions}. */
  public static final int NOOP = -1;

  private SingleActions() {}

  /** The legal rows in order, after {@link #NOOP} if that is legal. Never empty. */
  public static int[] legalRows(Observation observation) {
    BaseGroundedModel instance = observation.instance();
    for (Predicate predicate : instance.model().predicates()) {
      if (predicate.role() == Predicate.Role.ACTION && !predicate.range().isBool()) {
        throw new BadInputException(
            "'" + predicate + "' is not boolean; only boolean actions can be chosen");
      }
    }
    Legality legality = observation.legality();
    IntStream rows =
        IntStream.range(NOOP, legality.maxActions() == 0 ? 0 : instance.groundActions().size());
    int[] legal =
        (legality.hasTest() ? rows.filter(row -> legality.allows(flipping(instance, row))) : rows)
            .toArray();
    if (legal.length == 0) {
      throw new BadInputException(
          "neither the no-op nor any single action is legal in the state " + observation);
    }
    return legal;
  }

  /** The action that sets the given ground actions to the opposite of their defaults. */
  public static Action flipping(BaseGroundedModel instance, int... rows) {
    FactTable all = instance.groundActions();
    FactTable.Builder action = FactTable.builder(instance, rows.length);
    for (int row : rows) {
      if (row != NOOP) {
        action.addRow(all, row, 1 - all.number(row));
      }
    }
    return Action.indexed(action.build());
  }
}
