package io.relata.rl.internal.collect;

import io.relata.model.Step;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.experience.Experience;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One step as the policy took it.
 *
 * @param group steps of one group share their normalisation
 * @param isLed whether a coach chose the action; a replay buffer forgets that
 * @param credit from the model, if there is one; a replay buffer forgets that too
 * @param objectRewards the parts of the reward, if it has any; also forgotten
 * @param discount what this step's future is multiplied by
 */
public record Taken(
    Experience experience,
    Likelihood scores,
    double reward,
    double discount,
    Step.Status status,
    int group,
    boolean isLed,
    @Nullable Credit credit,
    Map<String, Double> objectRewards) {
  public Taken(
      Experience experience,
      Likelihood scores,
      double reward,
      double discount,
      Step.Status status,
      int group,
      boolean isLed) {
    this(experience, scores, reward, discount, status, group, isLed, null, Map.of());
  }

  Taken withCredit(Credit newCredit) {
    return new Taken(
        experience, scores, reward, discount, status, group, isLed, newCredit, objectRewards);
  }

  Taken withObjectRewards(Map<String, Double> parts) {
    return new Taken(experience, scores, reward, discount, status, group, isLed, credit, parts);
  }

  Taken withScores(Likelihood newScores) {
    return new Taken(
        experience, newScores, reward, discount, status, group, isLed, credit, objectRewards);
  }

  /** What the next state's value is multiplied by. */
  public double future() {
    return status == Step.Status.TERMINATED ? 0 : discount;
  }

  public double value() {
    return scores.value();
  }

  Taken withReward(double newReward) {
    return new Taken(
        experience, scores, newReward, discount, status, group, isLed, credit, objectRewards);
  }

  public void pack(ExperiencePacker out) {
    out.experience(experience);
    out.reals(scores.logProbabilities());
    DoubleStream.of(scores.entropy(), scores.value(), reward, discount).forEach(out::real);
    out.flag(status == Step.Status.RUNNING);
    out.flag(status == Step.Status.TERMINATED);
    out.whole(group);
  }

  public static Taken unpack(ExperienceUnpacker in) {
    return new Taken(
        in.experience(),
        new Likelihood(in.reals(), in.real(), in.real()),
        in.real(),
        in.real(),
        status(in.flag(), in.flag()),
        in.integer(),
        false);
  }

  private static Step.Status status(boolean running, boolean terminated) {
    return running
        ? Step.Status.RUNNING
        : terminated ? Step.Status.TERMINATED : Step.Status.TRUNCATED;
  }
}
