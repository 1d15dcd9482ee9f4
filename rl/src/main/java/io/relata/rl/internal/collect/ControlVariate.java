package io.relata.rl.internal.collect;

import io.relata.data.shared.FactHash;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Takes chance out of one lane's rewards. Each step is also taken on some copies of the
 * environment. Its luck is how far its reward plus the critic's value of the next state lies above
 * the mean of all those. Luck is 0 on average whatever the critic says, so taking it away biases
 * nothing.
 */
final class ControlVariate {
  private final ActorCritic network;
  private final IdentityHashMap<StateDraws, Comparison> comparisons = new IdentityHashMap<>();
  private final List<Input> others = new ArrayList<>();
  private final List<Double> otherWeights = new ArrayList<>();

  /**
   * A step's luck is {@code ofReward + ownWeight * V(next)}, less the weighted values of a range of
   * the others.
   */
  private record Comparison(double ofReward, double ownWeight, int from, int to) {}

  ControlVariate(ActorCritic network) {
    this.network = network;
  }

  /**
   * What else an action may lead to; nothing if the environment cannot be copied, or a copy fails.
   */
  static List<MacroStep> alternatives(
      Environment environment,
      int count,
      RandomGenerator random,
      Function<Environment, MacroStep> stride) {
    List<MacroStep> strides = new ArrayList<>(count);
    while (strides.size() < count && environment instanceof CopyableEnvironment copyable) {
      Environment copy = copyable.copy(random.nextLong());
      try {
        strides.add(stride.apply(copy));
      } catch (BadInputException failed) {
        return List.of();
      } finally {
        copy.close();
      }
    }
    return strides;
  }

  /** Notes what a decision led to, beside what it might have. */
  void compare(ActorOutput decision, MacroStep own, List<MacroStep> alternatives) {
    double share = 1.0 / (alternatives.size() + 1);
    double ofReward = 0;
    double ownWeight = 0;
    int from = others.size();
    // The critic is asked once about each state.
    List<Long> states = new ArrayList<>(List.of(state(own)));
    for (MacroStep other : alternatives) {
      ofReward += share * (own.reward() - other.reward());
      ownWeight += share * own.weight();
      if (other.hasFuture()) {
        long state = state(other);
        int known = states.indexOf(state);
        if (known == 0 && own.hasFuture()) {
          ownWeight -= share * other.weight();
        } else if (known > 0) {
          otherWeights.set(
              from + known - 1, otherWeights.get(from + known - 1) + share * other.weight());
        } else {
          states.add(state);
          others.add(network.input(other.last().observation(), decision.memory()));
          otherWeights.add(share * other.weight());
        }
      }
    }
    comparisons.put(
        decision.experience(),
        new Comparison(ofReward, own.hasFuture() ? ownWeight : 0, from, others.size()));
  }

  private static long state(MacroStep stride) {
    Observation observation = stride.last().observation();
    return Seeds.split(FactHash.of(observation), observation.stepsLeft().orElse(-1));
  }

  /** Asks the critic, and gives what then takes the luck out of a segment. */
  UnaryOperator<Segment> remover() {
    double[] values = others.isEmpty() ? new double[0] : network.values(others);
    return segment -> {
      List<StepRecord> steps = new ArrayList<>(segment.transitions());
      for (int t = 0; t < steps.size(); t++) {
        Comparison comparison = comparisons.get(steps.get(t).experience());
        if (comparison != null) {
          double next = t + 1 < steps.size() ? steps.get(t + 1).value() : segment.lastValue();
          double luck = comparison.ofReward() + comparison.ownWeight() * next;
          for (int other = comparison.from(); other < comparison.to(); other++) {
            luck -= otherWeights.get(other) * values[other];
          }
          steps.set(t, steps.get(t).withReward(steps.get(t).reward() - luck));
        }
      }
      return new Segment(steps, segment.lastValue(), segment.last());
    };
  }
}
