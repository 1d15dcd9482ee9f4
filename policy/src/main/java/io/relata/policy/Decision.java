package io.relata.policy;

import io.relata.model.Action;

/**
 * An action, and what the agent thought when it chose it.
 *
 * @param logProbability of the sequence of draws that made the action; for reals, a log-density
 * @param entropy the sum of the entropies of those draws, in nats
 * @param value the discounted return that the agent expects from here, in the rewards' units
 */
public record Decision(Action action, double logProbability, double entropy, double value) {}
