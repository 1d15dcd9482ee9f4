package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * A problem with its domain. Nothing in it is changed once it is read.
 *
 * @param members of each sort: the domain's, and then any that only the goal has
 * @param facts each initial atom's predicate and then its objects, one after another
 * @param values of the function atoms among those, in order
 * @param start draws the initial atoms that are left to chance
 * @param goals the goal's ground literals
 * @param otherGoals the rest of it
 * @param objective where the metric is an expression
 * @param counters the functions that only count, such as the fuel used. States that differ in no
 *     more are one
 */
public record Task(
    LiftedDomain domain,
    String name,
    List<LiftedDomain.Thing> objects,
    List<BitSet> members,
    IntArrayList facts,
    List<BigFraction> values,
    Effect start,
    List<Condition.Literal> goals,
    List<Condition> otherGoals,
    Metric metric,
    @Nullable CostFunction objective,
    BitSet counters,
    double goalReward,
    int slots,
    List<String> warnings) {

  /** What counts. */
  public enum Metric {
    /** Each action costs 1. */
    STEPS,
    /** The total cost, or the objective. */
    COST,
    /** PPDDL's rewards. Actions cost nothing. */
    REWARD,
    /** The chance of reaching the goal, which pays 1. */
    GOAL;

    /** Whether the goal is to be reached at the least cost. */
    public boolean isCost() {
      return this == STEPS || this == COST;
    }
  }

  public boolean isDeterministic() {
    return domain.isDeterministic() && Effect.all(start).noneMatch(Effect.Chance.class::isInstance);
  }

  /**
   * The goal's conjuncts that compare a function's atom with a number, as that atom and that
   * number.
   */
  public Map<Condition.Literal, BigFraction> targets() {
    Map<Condition.Literal, BigFraction> targets = new LinkedHashMap<>();
    for (Condition goal : otherGoals) {
      if (goal instanceof Condition.Comparison comparison) {
        boolean isFirst = comparison.left() instanceof Expression.Fluent;
        if ((isFirst ? comparison.left() : comparison.right()) instanceof Expression.Fluent fluent
            && (isFirst ? comparison.right() : comparison.left())
                instanceof Expression.Constant number) {
          targets.put(fluent.atom(), number.value());
        }
      }
    }
    return targets;
  }

  /** A binding in which every slot is open. */
  public int[] newBinding() {
    int[] binding = new int[slots];
    Arrays.fill(binding, -1);
    return binding;
  }

  public int[] bindingOf(GroundAction operator) {
    int[] binding = newBinding();
    System.arraycopy(operator.arguments(), 0, binding, 0, operator.arguments().length);
    return binding;
  }

  public List<String> names(int[] numbers) {
    return IntStream.of(numbers).mapToObj(object -> objects.get(object).name()).toList();
  }

  /** As a line of a plan. */
  public String text(GroundAction operator) {
    return Stream.concat(Stream.of(operator.schema().name()), names(operator.arguments()).stream())
        .collect(Collectors.joining(" ", "(", ")"));
  }
}
