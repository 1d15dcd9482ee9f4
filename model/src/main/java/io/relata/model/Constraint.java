package io.relata.model;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Threshold;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A condition on an action that policies can turn into masks: linear inequalities over ground
 * actions, joined by "and", "or" and "not". A boolean counts 1 if it is true. Immutable.
 */
public final class Constraint {
  private final Function<BaseGroundedModel, Threshold> threshold;

  private Constraint(Function<BaseGroundedModel, Threshold> threshold) {
    this.threshold = threshold;
  }

  /** That a ground action has this value. */
  public static Constraint is(Grounding action, Value value) {
    return new Constraint(
        instance -> {
          FactTable fact = instance.index(Action.of(Map.of(action, value)));
          return new Threshold.Sum()
              .add(instance.actions().row(fact, 0), 1)
              .within(fact.number(0), fact.number(0));
        });
  }

  /** That a boolean ground action is true. */
  public static Constraint taken(String action, String... arguments) {
    return is(Grounding.of(action, arguments), Value.TRUE);
  }

  /** That a number lies within bounds, which may be infinite. */
  public static Constraint between(Grounding action, double least, double most) {
    return weighted(Map.of(action, 1.0), least, most);
  }

  /** That the sum of some actions is at most a budget. */
  public static Constraint atMost(double most, Collection<Grounding> actions) {
    return weighted(ones(actions), Double.NEGATIVE_INFINITY, most);
  }

  public static Constraint atLeast(double least, Collection<Grounding> actions) {
    return weighted(ones(actions), least, Double.POSITIVE_INFINITY);
  }

  public static Constraint exactly(double total, Collection<Grounding> actions) {
    return weighted(ones(actions), total, total);
  }

  /** That a weighted sum of actions lies within bounds, which may be infinite. */
  public static Constraint weighted(Map<Grounding, Double> weights, double least, double most) {
    if (Double.isNaN(least)
        || Double.isNaN(most)
        || !weights.values().stream().allMatch(Double::isFinite)) {
      throw new BadInputException(
          "a constraint needs finite weights and bounds that are numbers, but got "
              + weights
              + " from "
              + least
              + " to "
              + most);
    }
    Map<Grounding, Double> terms = ImmutableMap.copyOf(weights);
    return new Constraint(
        instance -> {
          Threshold.Sum sum = new Threshold.Sum();
          terms.forEach((action, weight) -> sum.add(row(instance.actions(), action), weight));
          return sum.within(least, most);
        });
  }

  public Constraint and(Constraint other) {
    return new Constraint(instance -> Threshold.all(List.of(over(instance), other.over(instance))));
  }

  public Constraint or(Constraint other) {
    return new Constraint(instance -> Threshold.any(List.of(over(instance), other.over(instance))));
  }

  public Constraint negate() {
    return new Constraint(instance -> over(instance).negate());
  }

  public Constraint implies(Constraint other) {
    return negate().or(other);
  }

  /**
   * For Relata's own environments.
   *
   * @hidden
   */
  public static Constraint indexed(Threshold threshold) {
    return new Constraint(instance -> threshold);
  }

  Threshold over(BaseGroundedModel instance) {
    return threshold.apply(instance);
  }

  private static Map<Grounding, Double> ones(Collection<Grounding> actions) {
    return Maps.toMap(actions, action -> 1.0);
  }

  private static long row(NumberedActions rows, Grounding action) {
    long row = rows.row(action);
    if (rows.space().kind(row) == ActionSpace.Kind.ENUM) {
      throw new BadInputException(action + ": an enum action cannot be summed; use Constraint.is");
    }
    return row;
  }
}
