package io.relata.rl;

import io.relata.model.Step;
import io.relata.policy.internal.Input;

/**
 * One step as the policy took it.
 *
 * @param group steps of one group share their normalisation
 * @param discount what this step's future is multiplied by
 */
record Transition(
    Input input,
    int option,
    double logProbability,
    double value,
    double reward,
    double discount,
    Step.Status status,
    int group) {}
