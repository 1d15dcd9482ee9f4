/** What a sweep needs that knows nothing of runs: statistics, and other builds of Relata. */
@NullMarked
package io.relata.experiment.internal.sweep;

import org.jspecify.annotations.NullMarked;
