/** Runs and benchmarks for deterministic PDDL domains. Uses runs and the classical planner. */
@NullMarked
package io.relata.experiment.shared.classical;

import org.jspecify.annotations.NullMarked;
