/** A run's settings, its folder and its baselines, which the command reads too. Not API. */
@NullMarked
package io.relata.experiment.shared;

import org.jspecify.annotations.NullMarked;
