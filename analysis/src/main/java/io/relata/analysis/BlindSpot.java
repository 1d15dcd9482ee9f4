package io.relata.analysis;

import io.relata.model.Action;
import io.relata.model.State;
import java.util.Optional;

/**
 * Two choices, or two states, that must look alike to a network though their optimal values differ.
 *
 * @param step from 0; the same for both
 * @param count how many states have a blind spot of this kind, of which this is the largest
 * @param remedy a setting, as {@code key=value}, with which the two look different; absent if none
 *     was found
 */
public record BlindSpot(
    Kind kind, int step, Example better, Example worse, int count, Optional<String> remedy) {
  /** What is confused. */
  public enum Kind {
    /** In one state, an optimal action and a worse one. No weights can prefer the first. */
    ACTIONS,
    /** Two states. No weights can value them differently. */
    STATES
  }

  /** A state and an action, with their return if the best is done afterwards. */
  public record Example(String instance, State state, Action action, double value) {}
}
