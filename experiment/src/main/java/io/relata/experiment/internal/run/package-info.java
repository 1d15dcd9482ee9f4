/** One training run: what was asked for, its lock, and what it records as it goes. */
@NullMarked
package io.relata.experiment.internal.run;

import org.jspecify.annotations.NullMarked;
