/** Chooses legal actions, as numbered rows under constraints. Uses no other module. */
@NullMarked
package io.relata.constraints.shared;

import org.jspecify.annotations.NullMarked;
