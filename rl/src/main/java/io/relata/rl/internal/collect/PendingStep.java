package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A step that has been decided on, and not yet taken.
 *
 * @param action the decision's own, or a demonstrator's
 */
public record PendingStep(
    RunningEpisode episode,
    ActorOutput decision,
    Action action,
    double discount,
    Predicate<Observation> leavesNoChoice) {
  /**
   * Takes it in the episode's environment or in a copy, with the steps after it that leave no
   * choice.
   */
  public MacroStep takeIn(Function<Action, Step> environment) {
    return MacroStep.take(environment, action, discount, leavesNoChoice);
  }
}
