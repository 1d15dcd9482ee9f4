package io.relata.rl.internal.collect;

import io.relata.model.Step;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.experience.StateDraws;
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
public record StepRecord(
    StateDraws experience,
    Likelihood scores,
    double reward,
    double discount,
    Step.Status status,
    int group,
    boolean isLed,
    @Nullable PathwiseGains credit,
    Map<String, Double> objectRewards) {
  public StepRecord(
      StateDraws experience,
      Likelihood scores,
      double reward,
      double discount,
      Step.Status status,
      int group,
      boolean isLed) {
    this(experience, scores, reward, discount, status, group, isLed, null, Map.of());
  }

  StepRecord withCredit(PathwiseGains newCredit) {
    return new StepRecord(
        experience, scores, reward, discount, status, group, isLed, newCredit, objectRewards);
  }

  StepRecord withObjectRewards(Map<String, Double> parts) {
    return new StepRecord(
        experience, scores, reward, discount, status, group, isLed, credit, parts);
  }

  public StepRecord withScores(Likelihood newScores) {
    return new StepRecord(
        experience, newScores, reward, discount, status, group, isLed, credit, objectRewards);
  }

  /** What the next state's value is multiplied by. */
  public double future() {
    return status == Step.Status.TERMINATED ? 0 : discount;
  }

  public double value() {
    return scores.value();
  }

  StepRecord withReward(double newReward) {
    return new StepRecord(
        experience, scores, newReward, discount, status, group, isLed, credit, objectRewards);
  }

  public void pack(ExperienceWriter out) {
    out.experience(experience);
    out.reals(scores.logProbabilities());
    DoubleStream.of(scores.entropy(), scores.value(), reward, discount).forEach(out::real);
    out.flag(status == Step.Status.RUNNING);
    out.flag(status == Step.Status.TERMINATED);
    out.whole(group);
  }

  public static StepRecord unpack(ExperienceReader in) {
    return new StepRecord(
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
