/** Draws from distributions. */
@NullMarked
package io.relata.rules.internal.sample;

import org.jspecify.annotations.NullMarked;
