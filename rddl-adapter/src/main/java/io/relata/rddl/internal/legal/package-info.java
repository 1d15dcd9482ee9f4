/** Turns preconditions into the constraints that policies can mask by. */
@NullMarked
package io.relata.rddl.internal.legal;

import org.jspecify.annotations.NullMarked;
