package io.relata.rl.internal.advantages;

import com.google.common.collect.Lists;
import io.relata.model.BaseGroundedModel;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.StepRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * One step of a team, by object: what each gained beyond its value, and what that value should have
 * been.
 *
 * @param actors by draw: its object, or -1 if it is the team's
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record ObjectAdvantages(int[] actors, double[] advantages, double[] targets) {
  /** The types of the objects that were given a reward of their own. Only these count as actors. */
  public static BitSet rewardedTypes(List<Segment> segments) {
    BitSet types = new BitSet();
    for (Segment segment : segments) {
      for (StepRecord step : segment.transitions()) {
        for (String name : step.objectRewards().keySet()) {
          BaseGroundedModel instance = instance(step.experience().input());
          int object = instance.objectIndex(name);
          if (object >= 0) {
            types.set(instance.typeOf(object));
          }
        }
      }
    }
    return types;
  }

  /** As {@link Segment#advantages}, with each object's own rewards, values and ratios. */
  public static List<ObjectAdvantages> of(
      Reevaluation segment, ActorCritic critic, BitSet types, double lambda) {
    List<StepRecord> steps = segment.now().transitions();
    List<Input> states = new ArrayList<>(Lists.transform(steps, step -> step.experience().input()));
    Optional.ofNullable(segment.now().last()).ifPresent(states::add);
    List<double[]> values = critic.objectValues(states);
    ObjectAdvantages[] byStep = new ObjectAdvantages[steps.size()];
    for (int t = steps.size() - 1; t >= 0; t--) {
      StepRecord step = steps.get(t);
      BaseGroundedModel instance = instance(states.get(t));
      int[] actors = step.experience().trace().actors(object -> types.get(instance.typeOf(object)));
      double[] logRatios = byObject(segment.logRatios(t), actors, values.get(t).length);
      double[] advantages = rewards(step, instance);
      double[] targets = new double[advantages.length];
      for (int object = 0; object < advantages.length; object++) {
        // An object that is gone earns no more.
        int next =
            t + 1 < states.size()
                ? Memory.earlierIndex(instance(states.get(t + 1)), instance, object)
                : -1;
        double future =
            next < 0
                ? 0
                : values.get(t + 1)[next]
                    + (t + 1 < steps.size() ? lambda * byStep[t + 1].advantages[next] : 0);
        advantages[object] =
            Math.min(1, Math.exp(logRatios[object]))
                * (advantages[object] + step.future() * future - values.get(t)[object]);
        targets[object] = values.get(t)[object] + advantages[object];
      }
      byStep[t] = new ObjectAdvantages(actors, advantages, targets);
    }
    return List.of(byStep);
  }

  private static BaseGroundedModel instance(Input input) {
    return input.graph().instance();
  }

  private static double[] byObject(double[] ofDraws, int[] actors, int objects) {
    double[] sums = new double[objects];
    for (int draw = 0; draw < actors.length; draw++) {
      if (actors[draw] >= 0) {
        sums[actors[draw]] += ofDraws[draw];
      }
    }
    return sums;
  }

  private static double[] rewards(StepRecord step, BaseGroundedModel instance) {
    double[] rewards = new double[instance.objects().size()];
    Arrays.setAll(
        rewards, object -> step.objectRewards().getOrDefault(instance.objects().get(object), 0.0));
    double share = (step.reward() - Arrays.stream(rewards).sum()) / rewards.length;
    Arrays.setAll(rewards, object -> rewards[object] + share);
    return rewards;
  }

  /** One of those arrays, at the objects that acted. */
  public DoubleStream ofActors(double[] byObject) {
    return Arrays.stream(actors).filter(actor -> actor >= 0).mapToDouble(actor -> byObject[actor]);
  }
}
