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
 * @param isDemonstrated whether an expert chose the action
 * @param gains from the model, if there is one; a replay buffer forgets them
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
    boolean isDemonstrated,
    @Nullable PathwiseGains gains,
    Map<String, Double> objectRewards) {
  public StepRecord(
      StateDraws experience,
      Likelihood scores,
      double reward,
      double discount,
      Step.Status status,
      int group) {
    this(experience, scores, reward, discount, status, group, false, null, Map.of());
  }

  StepRecord demonstrated(boolean byExpert) {
    return new StepRecord(
        experience, scores, reward, discount, status, group, byExpert, gains, objectRewards);
  }

  public StepRecord withGains(PathwiseGains newGains) {
    return new StepRecord(
        experience,
        scores,
        reward,
        discount,
        status,
        group,
        isDemonstrated,
        newGains,
        objectRewards);
  }

  StepRecord withObjectRewards(Map<String, Double> parts) {
    return new StepRecord(
        experience, scores, reward, discount, status, group, isDemonstrated, gains, parts);
  }

  public StepRecord withScores(Likelihood newScores) {
    return new StepRecord(
        experience,
        newScores,
        reward,
        discount,
        status,
        group,
        isDemonstrated,
        gains,
        objectRewards);
  }

  /** What the next state's value is multiplied by. */
  public double future() {
    return status == Step.Status.TERMINATED ? 0 : discount;
  }

  public double value() {
    return scores.value();
  }

  public StepRecord withReward(double newReward) {
    return new StepRecord(
        experience,
        scores,
        newReward,
        discount,
        status,
        group,
        isDemonstrated,
        gains,
        objectRewards);
  }

  public void pack(ExperienceWriter out) {
    out.experience(experience);
    out.reals(scores.logProbabilities());
    DoubleStream.of(scores.entropy(), scores.value(), reward, discount).forEach(out::real);
    out.flag(status == Step.Status.RUNNING);
    out.flag(status == Step.Status.TERMINATED);
    out.whole(group);
    out.flag(isDemonstrated);
  }

  public static StepRecord unpack(ExperienceReader in) {
    return new StepRecord(
            in.experience(),
            new Likelihood(in.reals(), in.real(), in.real()),
            in.real(),
            in.real(),
            status(in.flag(), in.flag()),
            in.integer())
        .demonstrated(in.version() >= 3 && in.flag());
  }

  private static Step.Status status(boolean running, boolean terminated) {
    return running
        ? Step.Status.RUNNING
        : terminated ? Step.Status.TERMINATED : Step.Status.TRUNCATED;
  }
}
