/** A run's settings, its folder and its baselines, which the command reads too. */
@NullMarked
package io.relata.experiment.shared;

import org.jspecify.annotations.NullMarked;
