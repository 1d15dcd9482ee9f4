package io.relata.rl.learning;

import io.relata.model.Policy;
import io.relata.rl.internal.collect.RolloutSettings;
import io.relata.rl.internal.collect.Teacher;
import io.relata.support.shared.Settings;
import java.util.function.DoubleUnaryOperator;

/** How the experience of a round is collected. Immutable. */
public final class Collecting {
  private final RolloutSettings plan;

  private Collecting(RolloutSettings plan) {
    this.plan = plan;
  }

  /**
   * Environments side by side, in which the agent samples its actions.
   *
   * @param steps what each environment takes in a round; episodes go on across rounds
   * @param discount used unless the environment's own is lower
   */
  public static Collecting of(int environments, int steps, double discount) {
    Settings.checkBetween("the number of environments", environments, 1, 4096);
    Settings.checkBetween("the steps of a round", steps, 1, 100_000);
    Settings.checkBetween("the discount", discount, 0, 1);
    return new Collecting(new RolloutSettings(environments, steps, discount));
  }

  /**
   * The same, but each step is recorded as if the teacher's action had been drawn, whichever was
   * played. The shares are functions of {@link Round#progress}.
   *
   * @param randomShare of the steps, in which a random action is played
   * @param teacherShare of the others, in which the teacher's is played; in the rest, the agent's
   *     own is
   */
  public Collecting withTeacher(
      Policy teacher, DoubleUnaryOperator randomShare, DoubleUnaryOperator teacherShare) {
    return new Collecting(
        new RolloutSettings(
            plan.environments(),
            plan.rolloutSteps(),
            plan.discount(),
            new Teacher(teacher, randomShare, teacherShare),
            plan.isAhead()));
  }

  /**
   * The same, but the next rollout is played while the learner updates, which keeps slow
   * environments busy. So the weights that played a rollout are one update old; {@link
   * Rollout#vTraceSamples} corrects for that.
   */
  public Collecting ahead() {
    return new Collecting(
        new RolloutSettings(
            plan.environments(), plan.rolloutSteps(), plan.discount(), plan.teacher(), true));
  }

  /**
   * For the training loop.
   *
   * @hidden
   */
  public RolloutSettings plan() {
    return plan;
  }
}
