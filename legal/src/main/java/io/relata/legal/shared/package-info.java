/** Chooses legal actions, as numbered rows under constraints. Uses no other module. Not API. */
@NullMarked
package io.relata.legal.shared;

import org.jspecify.annotations.NullMarked;
