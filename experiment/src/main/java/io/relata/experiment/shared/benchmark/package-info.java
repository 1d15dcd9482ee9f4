/** Trains one agent for each domain of a table, and scores it against a planner's returns. */
@NullMarked
package io.relata.experiment.shared.benchmark;

import org.jspecify.annotations.NullMarked;
