/** Environments in child processes. */
@NullMarked
package io.relata.experiment.internal.process;

import org.jspecify.annotations.NullMarked;
