package io.relata.rl.internal.collect;

import io.relata.model.Action;
import org.jspecify.annotations.Nullable;

/**
 * One demonstrated step.
 *
 * @param shown what the policy learns to do here
 * @param taken what is done, or null for the policy's own action. It may be off on purpose, so that
 *     the way back is shown too.
 */
public record ExpertLabel(Action shown, @Nullable Action taken) {
  public static ExpertLabel of(Action action) {
    return new ExpertLabel(action, action);
  }
}
