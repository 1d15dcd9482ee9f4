/** The files of a run, and what the command shares with this module. Not API. */
@NullMarked
package io.relata.experiment.internal;

import org.jspecify.annotations.NullMarked;
