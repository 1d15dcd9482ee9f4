/** Reads PDDL's text into a task. */
@NullMarked
package io.relata.pddl.internal;

import org.jspecify.annotations.NullMarked;
