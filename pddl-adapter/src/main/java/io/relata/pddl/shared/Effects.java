package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import com.google.common.primitives.Longs;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.OverflowException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.fraction.BigFraction;

/** Works out what effects come to in the present state, without applying them. */
public final class Effects {
  // Of a value's numerator, and of its denominator. It is about 10^300, which a double can show.
  private static final int MOST_BITS = 1000;

  private final Task task;
  private final Database facts;
  private final Joins joins;

  private final boolean isDeterministic;
  private final IntArrayList adds = new IntArrayList();
  private final IntArrayList deletes = new IntArrayList();
  // The last outcome that listed each atom, so that none is listed twice.
  private long[] listedIn = new long[0];
  private long outcomes;
  // By a function's atom.
  private final Map<Integer, BigFraction> next = new LinkedHashMap<>();
  private final IntHashSet assigned = new IntHashSet();
  private BigFraction cost = BigFraction.ZERO;
  private BigFraction reward = BigFraction.ZERO;

  /** Picks one of some probabilities. */
  public interface Dice {
    /** For tasks that leave nothing to chance. */
    Dice NONE = probabilities -> 0;

    int roll(List<Double> probabilities);
  }

  Effects(Task task, Database facts, Joins joins) {
    this.task = task;
    this.facts = facts;
    this.joins = joins;

    isDeterministic = task.isDeterministic();
  }

  StateDelta of(Effect effect, int[] binding, Dice dice) {
    adds.elementsCount = 0;
    deletes.elementsCount = 0;
    cost = BigFraction.ZERO;
    reward = BigFraction.ZERO;
    if (!next.isEmpty()) {
      next.clear();
      assigned.clear();
    }
    collect(effect, binding, dice);
    next.forEach(this::replace);
    listedIn = Longs.ensureCapacity(listedIn, facts.atoms().size(), listedIn.length);
    outcomes++;
    int[] flips = new int[adds.size() + deletes.size()];
    int count = 0;
    for (int i = 0; i < flips.length; i++) {
      boolean isAdd = i < adds.size();
      int atom = isAdd ? adds.buffer[i] : deletes.buffer[i - adds.size()];
      if (listedIn[atom] != outcomes && facts.holds(atom) != isAdd) {
        flips[count++] = atom;
      }
      listedIn[atom] = outcomes;
    }
    return new StateDelta(
        count == flips.length ? flips : Arrays.copyOf(flips, count),
        task.metric() == Task.Metric.COST
            ? cost(binding).doubleValue()
            : task.metric() == Task.Metric.STEPS ? 1 : 0,
        task.metric() == Task.Metric.REWARD ? reward.doubleValue() : 0);
  }

  private BigFraction cost(int[] binding) {
    CostFunction objective = task.objective();
    if (objective == null) {
      return cost;
    }
    Expression.Values before = facts.values(binding);
    Expression.Values after = atom -> next.getOrDefault(number(atom, binding), before.of(atom));
    return objective
        .value(task, after, BigFraction.ONE, cost)
        .subtract(objective.value(task, before, BigFraction.ZERO, BigFraction.ZERO));
  }

  private int number(Condition.Literal atom, int[] binding) {
    return facts.atoms().number(atom.predicate(), atom.terms(), binding);
  }

  private void replace(int variable, BigFraction value) {
    if (value.getNumerator().bitLength() > MOST_BITS
        || value.getDenominator().bitLength() > MOST_BITS) {
      throw new OverflowException(
          "in "
              + task.name()
              + ", "
              + name(variable)
              + " overflows: as a fraction, it would have over 300 digits");
    }
    adds.add(facts.atoms().withValue(variable, value));
    if (facts.holds(variable)) {
      deletes.add(facts.valueAtom(variable));
    }
  }

  private void collect(Effect effect, int[] binding, Dice dice) {
    if (effect instanceof Effect.Change change) {
      Condition.Literal literal = change.literal();
      (literal.positive() ? adds : deletes).add(number(literal, binding));
    } else if (effect instanceof Effect.Together together) {
      for (Effect part : together.parts()) {
        collect(part, binding, dice);
      }
    } else if (effect instanceof Effect.Each each) {
      List<int[]> answers = new ArrayList<>();
      joins.find(each.query(), binding, answer -> !answers.add(answer.clone()));
      if (!isDeterministic) {
        // The order of a join depends on the states before, and the draws must not.
        answers.sort(Arrays::compare);
      }
      answers.forEach(answer -> collect(each.body(), answer, dice));
    } else if (effect instanceof Effect.Chance chance) {
      collect(chance.outcomes().get(dice.roll(chance.probabilities())), binding, dice);
    } else if (effect instanceof Effect.Update update) {
      update(update, binding);
    } else if (effect instanceof Effect.Pay pay) {
      BigFraction amount = valueOf(pay.amount(), binding);
      if (pay.isCost() && amount.signum() < 0) {
        throw new BadInputException(
            "in " + task.name() + ", a step lowers total-cost, but a cost must not be negative");
      }
      cost = pay.isCost() ? cost.add(amount) : cost;
      reward = pay.isCost() ? reward : reward.add(amount);
    }
  }

  private void update(Effect.Update update, int[] binding) {
    int variable = number(update.target(), binding);
    BigFraction amount = valueOf(update.amount(), binding);
    BigFraction earlier = next.get(variable);
    if (earlier != null
        && (update.adds()
            ? assigned.contains(variable)
            : !assigned.contains(variable) || !earlier.equals(amount))) {
      throw new BadInputException(
          "in "
              + task.name()
              + ", the conditional effects of one step set "
              + name(variable)
              + " in two ways");
    }
    if (update.adds()) {
      next.put(
          variable,
          amount.add(
              earlier != null
                  ? earlier
                  : valueOf(new Expression.Fluent(update.target()), binding)));
    } else {
      next.put(variable, amount);
      assigned.add(variable);
    }
  }

  private BigFraction valueOf(Expression amount, int[] binding) {
    BigFraction value = Expression.value(amount, facts.values(binding));
    if (value == null) {
      throw new BadInputException(
          "the problem "
              + task.name()
              + Expression.functions(amount)
                  .map(atom -> number(atom, binding))
                  .filter(atom -> !facts.holds(atom))
                  .findFirst()
                  .map(atom -> " gives no value to " + name(atom))
                  .orElse(" divides by 0"));
    }
    return value;
  }

  private Grounding name(int variable) {
    return new Grounding(
        task.domain().symbols().get(facts.atoms().predicate(variable)).name(),
        task.names(facts.atoms().arguments(variable)));
  }
}
