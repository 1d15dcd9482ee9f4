package io.relata.rl.internal.collect;

import io.relata.model.Action;

/**
 * One step of an episode that a coach leads.
 *
 * @param shown what the agent learns to do here
 * @param taken what is done. It may be off on purpose, so that the way back is shown too.
 */
public record ExpertLabel(Action shown, Action taken) {
  public static ExpertLabel of(Action action) {
    return new ExpertLabel(action, action);
  }
}
