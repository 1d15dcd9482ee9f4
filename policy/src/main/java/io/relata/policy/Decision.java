package io.relata.policy;

import io.relata.model.Action;

/**
 * An action, and what the agent thought when it chose it.
 *
 * @param logProbability the natural logarithm of the action's probability
 * @param entropy of the distribution that the action came from, in nats
 * @param value the discounted return that the agent expects from here, in the rewards' units
 */
public record Decision(Action action, double logProbability, double entropy, double value) {}
