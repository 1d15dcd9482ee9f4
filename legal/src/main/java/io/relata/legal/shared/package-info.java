/** Chooses legal actions, as numbered rows under constraints. Uses no other module. */
@NullMarked
package io.relata.legal.shared;

import org.jspecify.annotations.NullMarked;
