package io.relata.pddl.shared;

import io.relata.model.BadInputException;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * What a problem's metric minimises, where that is an expression. A step costs what it adds to
 * that.
 *
 * @param canFall false only if it is known that no step lowers it
 */
public record CostFunction(Expression expression, boolean canFall) {
  /** In place of a function's number: the steps so far. */
  public static final int TOTAL_TIME = -1;

  /** Likewise, what the steps so far have added to {@code total-cost}. */
  public static final int TOTAL_COST = -2;

  BigFraction value(Task task, Expression.Values values, BigFraction time, BigFraction cost) {
    BigFraction value =
        Expression.value(
            expression,
            atom ->
                atom.predicate() == TOTAL_TIME
                    ? time
                    : atom.predicate() == TOTAL_COST ? cost : values.of(atom));
    if (value == null) {
      throw new BadInputException(
          "the metric of "
              + task.name()
              + " has no value: it divides by 0, or :init lacks one of its functions");
    }
    return value;
  }
}
