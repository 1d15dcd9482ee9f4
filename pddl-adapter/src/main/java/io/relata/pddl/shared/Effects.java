package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntDoubleHashMap;
import com.google.common.primitives.Longs;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out what effects come to in the present state, without applying them. */
public final class Effects {
  private final Task task;
  private final Database facts;
  private final Joins joins;
  private final IntDoubleHashMap values;
  private final boolean isDeterministic;
  private final IntArrayList adds = new IntArrayList();
  private final IntArrayList deletes = new IntArrayList();
  // The last outcome that listed each atom, so that none is listed twice.
  private long[] listedIn = new long[0];
  private long outcomes;
  private double cost;
  private double reward;

  /** Picks one of some probabilities. */
  public interface Dice {
    /** For tasks that leave nothing to chance. */
    Dice NONE = probabilities -> 0;

    int roll(List<Double> probabilities);
  }

  Effects(Task task, Database facts, Joins joins, IntDoubleHashMap values) {
    this.task = task;
    this.facts = facts;
    this.joins = joins;
    this.values = values;
    isDeterministic = task.isDeterministic();
  }

  StateDelta of(Effect effect, int[] binding, Dice dice) {
    adds.elementsCount = 0;
    deletes.elementsCount = 0;
    cost = 0;
    reward = 0;
    collect(effect, binding, dice);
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
        task.metric() == Task.Metric.COST ? cost : task.metric() == Task.Metric.STEPS ? 1 : 0,
        task.metric() == Task.Metric.REWARD ? reward : 0);
  }

  private void collect(Effect effect, int[] binding, Dice dice) {
    if (effect instanceof Effect.Change change) {
      Condition.Literal literal = change.literal();
      (literal.positive() ? adds : deletes)
          .add(facts.atoms().number(literal.predicate(), literal.terms(), binding));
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
    } else if (effect instanceof Effect.Pay pay) {
      double amount = pay.factor() * valueOf(pay.function(), binding);
      cost += pay.isCost() ? amount : 0;
      reward += pay.isCost() ? 0 : amount;
    }
  }

  private double valueOf(Condition.@Nullable Literal function, int[] binding) {
    if (function == null) {
      return 1;
    }
    int atom = facts.atoms().number(function.predicate(), function.terms(), binding);
    if (!facts.holds(atom)) {
      throw new BadInputException(
          "the problem "
              + task.name()
              + " gives no value to "
              + new Grounding(
                  task.domain().symbols().get(function.predicate()).name(),
                  task.names(facts.atoms().arguments(atom))));
    }
    return values.get(atom);
  }
}
