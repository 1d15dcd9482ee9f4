/**
 * A sweep's trials, their ranking and its files. A trial is a run, made through the public classes.
 */
@NullMarked
package io.relata.experiment.internal.sweep;

import org.jspecify.annotations.NullMarked;
