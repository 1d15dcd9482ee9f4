package io.relata.classical.internal.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.pddl.shared.Effects;
import io.relata.pddl.shared.Episodes;
import io.relata.pddl.shared.Operator;
import io.relata.pddl.shared.Outcome;
import io.relata.pddl.shared.Task;
import io.relata.pddl.shared.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The best expected return of a task with chance or rewards, over all its reachable states. */
public final class ValueIteration {
  private static final int MOST_OUTCOMES = 20_000_000;

  private final World world;
  private final Episodes episodes;
  private final LongIntHashMap numbers = new LongIntHashMap();
  private final List<int[]> states = new ArrayList<>();
  // Of each state; none if it ends the episode.
  private final List<List<Choice>> choices = new ArrayList<>();
  private final DoubleArrayList finalRewards = new DoubleArrayList();
  private final Map<Long, Operator> policy = new HashMap<>();
  private final double optimalReturn;
  private long outcomes;

  private record Choice(Operator operator, Lottery lottery) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Lottery(double reward, int[] states, double[] probabilities) {
    double expectation(IntToDoubleFunction values) {
      double sum = reward;
      for (int i = 0; i < states.length; i++) {
        sum += probabilities[i] * values.applyAsDouble(states[i]);
      }
      return sum;
    }
  }

  public ValueIteration(Task task) {
    world = new World(task);
    episodes = new Episodes(task);
    Lottery start =
        lottery(
            dice -> {
              world.restart(dice);
              number();
              return new Outcome(new int[0], 0, 0);
            });
    for (int state = 0; state < states.size(); state++) {
      world.moveTo(states.get(state));
      boolean isOver = Episodes.isOver(world);
      finalRewards.add(isOver ? episodes.rewardAtEnd(world) : 0);
      choices.add(
          isOver
              ? List.of()
              : world.legal(false, MOST_OUTCOMES).stream()
                  .map(one -> new Choice(one, lottery(dice -> world.outcome(one, dice))))
                  .toList());
    }
    double[] values = iterate();
    optimalReturn = start.expectation(state -> choices.get(state).isEmpty() ? 0 : values[state]);
  }

  public double optimalReturn() {
    return optimalReturn;
  }

  public int states() {
    return states.size();
  }

  /** By the hash of a state: the best action while the end of the episode is far off. */
  public Map<Long, Operator> policy() {
    return policy;
  }

  private int number() {
    if (!numbers.containsKey(world.hash())) {
      numbers.put(world.hash(), states.size());
      states.add(world.state());
    }
    return numbers.get(world.hash());
  }

  /** Goes through every way in which the dice can fall, like an odometer. */
  private Lottery lottery(Function<Effects.Dice, Outcome> trial) {
    List<int[]> rolls = new ArrayList<>();
    Map<Integer, Double> chances = new LinkedHashMap<>();
    double reward = 0;
    do {
      outcomes += 1 + world.state().length / 8;
      if (outcomes > MOST_OUTCOMES) {
        throw new BadInputException(
            world.task().name()
                + " is too large to solve exactly: it passes the limit after "
                + states.size()
                + " states");
      }
      int[] rolled = {0};
      double[] chance = {1};
      Outcome outcome =
          trial.apply(
              probabilities -> {
                if (rolled[0] == rolls.size()) {
                  rolls.add(new int[] {0, probabilities.size()});
                }
                int face = rolls.get(rolled[0]++)[0];
                chance[0] *= probabilities.get(face);
                return face;
              });
      world.flip(outcome.flips());
      chances.merge(number(), chance[0], Double::sum);
      world.flip(outcome.flips());
      reward += chance[0] * (outcome.reward() - outcome.cost());
      while (!rolls.isEmpty()
          && ++rolls.get(rolls.size() - 1)[0] == rolls.get(rolls.size() - 1)[1]) {
        rolls.remove(rolls.size() - 1);
      }
    } while (!rolls.isEmpty());
    return new Lottery(reward, Ints.toArray(chances.keySet()), Doubles.toArray(chances.values()));
  }

  private double[] iterate() {
    double[] values = finalRewards.toArray();
    Choice[] chosen = new Choice[values.length];
    for (int left = 0; left < episodes.mostSteps(); left++) {
      double[] later = values;
      values = later.clone();
      for (int state = 0; state < values.length; state++) {
        double best = Double.NEGATIVE_INFINITY;
        // An equal gives way to the choice so far, which needed fewer steps and so is no loop.
        double toBeat =
            chosen[state] == null ? best : chosen[state].lottery().expectation(s -> later[s]);
        for (Choice choice : choices.get(state)) {
          double value = choice.lottery().expectation(s -> later[s]);
          best = Math.max(best, value);
          if (value > toBeat + 1e-9) {
            toBeat = value;
            chosen[state] = choice;
          }
          values[state] = best;
        }
      }
      if (Arrays.equals(values, later)) {
        break;
      }
    }
    for (int state = 0; state < values.length; state++) {
      if (chosen[state] != null) {
        world.moveTo(states.get(state));
        policy.put(world.hash(), chosen[state].operator());
      }
    }
    return values;
  }
}
