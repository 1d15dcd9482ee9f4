package io.relata.rl;

import io.relata.model.Step;
import io.relata.policy.internal.Experience;
import io.relata.policy.internal.choice.Scores;

/**
 * One step as the policy took it.
 *
 * @param group steps of one group share their normalisation
 * @param discount what this step's future is multiplied by
 */
record Transition(
    Experience experience,
    Scores scores,
    double reward,
    double discount,
    Step.Status status,
    int group) {
  double value() {
    return scores.value();
  }

  Transition withReward(double newReward) {
    return new Transition(experience, scores, newReward, discount, status, group);
  }
}
