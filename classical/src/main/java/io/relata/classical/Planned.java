package io.relata.classical;

import io.relata.pddl.PddlPlan;

/**
 * A plan that reaches the goal.
 *
 * @param method which found it
 */
public record Planned(PddlPlan plan, Method method) {}
