package io.relata.classical.internal.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.pddl.shared.Effects;
import io.relata.pddl.shared.Episodes;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.StateDelta;
import io.relata.pddl.shared.Task;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The best expected return of a task with chance or rewards, over all its reachable states and with
 * no limit on the steps. Values rise from far below, so that waiting for a limit never pays.
 */
public final class ValueIteration {
  private static final int MOST_OUTCOMES = 20_000_000;

  // In outcomes, over all sweeps.
  private static final double MOST_WORK = 1e9;
  // In the largest reward or cost.
  private static final double DEPTH = 1e9;
  // Of that depth. A value below still rests on it.
  private static final double UNBOUNDED = 1e-4;
  private static final double SETTLED = 1e-13;

  private final MutableState world;
  private final Episodes episodes;
  private final LongIntHashMap numbers = new LongIntHashMap();
  private final List<int[]> states = new ArrayList<>();
  // Of each state; none if it ends the episode.
  private final List<List<Choice>> choices = new ArrayList<>();
  private final BitSet ends = new BitSet();
  private final DoubleArrayList finalRewards = new DoubleArrayList();
  private final Map<Long, GroundAction> policy = new HashMap<>();
  private final double optimalReturn;
  private final boolean isEndless;
  private long outcomes;
  private int sweeps;

  private record Choice(GroundAction operator, Lottery lottery) {}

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
    world = new MutableState(task);
    episodes = new Episodes(task);
    Lottery start =
        lottery(
            dice -> {
              world.restart(dice);
              number();
              return new StateDelta(new int[0], 0, 0);
            });
    for (int state = 0; state < states.size(); state++) {
      world.moveTo(states.get(state));
      boolean isOver = Episodes.isOver(world);
      ends.set(state, isOver);
      finalRewards.add(isOver ? episodes.rewardAtEnd(world) : 0);
      choices.add(
          isOver
              ? List.of()
              : world.legal(false, MOST_OUTCOMES).stream()
                  .map(one -> new Choice(one, lottery(dice -> world.outcome(one, dice))))
                  .toList());
    }
    double lowest = -DEPTH * largestReward();
    double[] values = firstValues(task.metric().isCost(), lowest);
    ToDoubleFunction<double[]> worth =
        known -> start.expectation(state -> ends.get(state) ? 0 : known[state]);
    long links = allChoices().mapToLong(choice -> choice.lottery().states().length).sum();
    boolean settles =
        iterate(
            values, lowest, (int) Math.max(10.0 * episodes.mostSteps(), MOST_WORK / (10 + links)));
    isEndless = !settles || worth.applyAsDouble(values) < UNBOUNDED * lowest;
    if (isEndless && task.metric() != Task.Metric.REWARD) {
      throw new BadInputException(
          task.name()
              + " is too large to solve exactly: its values still change after "
              + sweeps
              + " sweeps");
    }
    if (isEndless) {
      values = finalRewards.toArray();
      iterate(values, Double.NEGATIVE_INFINITY, episodes.mostSteps());
    }
    optimalReturn = worth.applyAsDouble(values);
  }

  /** Whether rewards or losses never end, so that the return is that of an episode with its cut. */
  public boolean isEndless() {
    return isEndless;
  }

  /** After so many, all but a negligible share of the policy's episodes have ended. */
  public int steps() {
    return sweeps;
  }

  public double optimalReturn() {
    return optimalReturn;
  }

  public int states() {
    return states.size();
  }

  /** By the hash of a state: the best action. */
  public Map<Long, GroundAction> policy() {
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
  private Lottery lottery(Function<Effects.Dice, StateDelta> trial) {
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
      StateDelta outcome =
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

  private Stream<Choice> allChoices() {
    return choices.stream().flatMap(List::stream);
  }

  private double largestReward() {
    return DoubleStream.concat(
            DoubleStream.of(finalRewards.toArray()),
            allChoices().mapToDouble(choice -> choice.lottery().reward()))
        .map(Math::abs)
        .reduce(1, Math::max);
  }

  /**
   * What each state is worth at least. Under a cost, one that leads to no end is a dead end. Else
   * one in which play can go on for nothing is worth 0.
   */
  private double[] firstValues(boolean isCost, double lowest) {
    BitSet staying = new BitSet();
    staying.set(0, states.size());
    staying.andNot(ends);
    Predicate<Choice> stays =
        choice ->
            IntStream.of(choice.lottery().states()).allMatch(staying::get)
                && (isCost || choice.lottery().reward() == 0);
    for (int before = -1; before != staying.cardinality(); ) {
      before = staying.cardinality();
      for (int state = staying.length() - 1;
          state >= 0;
          state = staying.previousSetBit(state - 1)) {
        Stream<Choice> own = choices.get(state).stream();
        staying.set(state, isCost ? own.allMatch(stays) : own.anyMatch(stays));
      }
    }
    double[] values = finalRewards.toArray();
    for (int state = 0; state < values.length; state++) {
      if (isCost && staying.get(state)) {
        choices.set(state, List.of());
      }
      values[state] =
          ends.get(state) ? values[state] : staying.get(state) ? -episodes.failureCost() : lowest;
    }
    return values;
  }

  /** Changes the values in place, sets the policy, and says whether they have settled. */
  private boolean iterate(double[] values, double lowest, int mostSweeps) {
    Choice[] chosen = new Choice[values.length];
    double[] later = new double[values.length];
    boolean changes = true;
    for (sweeps = 0; changes && sweeps < mostSweeps; sweeps++) {
      System.arraycopy(values, 0, later, 0, values.length);
      changes = false;
      for (int state = 0; state < values.length; state++) {
        double best = lowest;
        // An equal gives way to the choice so far, which needed fewer steps and so is no loop.
        double toBeat =
            chosen[state] == null
                ? Double.NEGATIVE_INFINITY
                : chosen[state].lottery().expectation(s -> later[s]);
        for (Choice choice : choices.get(state)) {
          double value = choice.lottery().expectation(s -> later[s]);
          best = Math.max(best, value);
          if (value - 1e-9 - 1e-12 * Math.abs(value) > toBeat) {
            toBeat = value;
            chosen[state] = choice;
          }
          values[state] = best;
        }
        changes |= Math.abs(values[state] - later[state]) > SETTLED * (1 + Math.abs(later[state]));
      }
    }
    for (int state = 0; state < values.length; state++) {
      if (chosen[state] != null) {
        world.moveTo(states.get(state));
        policy.put(world.hash(), chosen[state].operator());
      }
    }
    return !changes;
  }
}
