package io.relata.rl.internal.advantages;

import io.relata.data.shared.FactHash;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.collect.AdvantageEstimator;
import io.relata.rl.internal.collect.MacroStep;
import io.relata.rl.internal.collect.PendingStep;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.StepRecord;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes chance out of rewards, by taking each step on some copies of the environment too. The
 * control variate is how far the step's reward plus the critic's value of its next state lies above
 * the mean of all of them. That is 0 on average whatever the critic says, so it biases nothing.
 *
 * <p>Without the critic, a step's reward becomes the mean of all, and copies need no pass of the
 * network.
 */
public final class ControlVariate implements AdvantageEstimator {
  private static final int MANY_COPIES = 24;

  private final AdvantageEstimator inner;
  private final @Nullable ActorCritic critic;
  private final int copies;
  private final Map<StateDraws, Variate> variates =
      Collections.synchronizedMap(new IdentityHashMap<>());

  /**
   * It is {@code ofReward + ownWeight * V(next)}, less the weighted values of other next states.
   */
  private record Variate(
      double ofReward, double ownWeight, List<Input> others, List<Double> weights) {}

  public ControlVariate(AdvantageEstimator inner, @Nullable ActorCritic critic, int copies) {
    this.inner = inner;
    this.critic = critic;
    this.copies = copies;
  }

  /** For rewards that are so rare that a few copies would seldom have one. */
  public static ControlVariate forRareRewards(AdvantageEstimator inner) {
    return new ControlVariate(inner, null, MANY_COPIES);
  }

  @Override
  public MacroStep take(PendingStep step, Function<Action, Step> environment) {
    List<MacroStep> alternatives = alternatives(step);
    MacroStep own = inner.take(step, environment);
    if (alternatives.isEmpty()) {
      return own;
    }
    if (critic == null) {
      return own.withReward(
          (own.reward() + alternatives.stream().mapToDouble(MacroStep::reward).sum())
              / (copies + 1));
    }
    variates.put(step.decision().experience(), variate(critic, step.decision(), own, alternatives));
    return own;
  }

  /**
   * What else the action may lead to; nothing if the environment cannot be copied, or a copy fails.
   */
  private List<MacroStep> alternatives(PendingStep step) {
    List<MacroStep> alternatives = new ArrayList<>(copies);
    while (alternatives.size() < copies
        && step.episode().environment() instanceof CopyableEnvironment copyable) {
      Environment copy = copyable.copy(step.episode().random().nextLong());
      try {
        alternatives.add(step.takeIn(copy::step));
      } catch (BadInputException failed) {
        return List.of();
      } finally {
        copy.close();
      }
    }
    return alternatives;
  }

  private static Variate variate(
      ActorCritic critic, ActorOutput decision, MacroStep own, List<MacroStep> alternatives) {
    double share = 1.0 / (alternatives.size() + 1);
    double ofReward = 0;
    double ownWeight = 0;
    List<Input> others = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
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
          weights.set(known - 1, weights.get(known - 1) + share * other.weight());
        } else {
          states.add(state);
          others.add(critic.input(other.last().observation(), decision.memory()));
          weights.add(share * other.weight());
        }
      }
    }
    return new Variate(ofReward, own.hasFuture() ? ownWeight : 0, others, weights);
  }

  private static long state(MacroStep step) {
    Observation observation = step.last().observation();
    return Seeds.split(FactHash.of(observation), observation.stepsLeft().orElse(-1));
  }

  @Override
  public List<Segment> corrected(List<Segment> segments) {
    if (critic == null || variates.isEmpty()) {
      return inner.corrected(segments);
    }
    List<Input> others =
        segments.stream()
            .flatMap(segment -> segment.transitions().stream())
            .map(step -> variates.get(step.experience()))
            .filter(Objects::nonNull)
            .flatMap(variate -> variate.others().stream())
            .toList();
    PrimitiveIterator.OfDouble values = Arrays.stream(critic.values(others)).iterator();
    return inner.corrected(segments.stream().map(segment -> corrected(segment, values)).toList());
  }

  private Segment corrected(Segment segment, PrimitiveIterator.OfDouble values) {
    List<StepRecord> steps = new ArrayList<>(segment.transitions());
    for (int t = 0; t < steps.size(); t++) {
      Variate variate = variates.get(steps.get(t).experience());
      if (variate != null) {
        double next = t + 1 < steps.size() ? steps.get(t + 1).value() : segment.lastValue();
        double excess = variate.ofReward() + variate.ownWeight() * next;
        for (double weight : variate.weights()) {
          excess -= weight * values.nextDouble();
        }
        steps.set(t, steps.get(t).withReward(steps.get(t).reward() - excess));
      }
    }
    return segment.withTransitions(steps);
  }
}
