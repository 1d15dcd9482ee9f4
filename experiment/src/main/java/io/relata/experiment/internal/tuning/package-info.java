/** Proposes the settings to try next in a search. */
@NullMarked
package io.relata.experiment.internal.tuning;

import org.jspecify.annotations.NullMarked;
