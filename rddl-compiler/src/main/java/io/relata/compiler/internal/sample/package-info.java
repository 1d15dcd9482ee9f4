/** Draws from distributions. */
@NullMarked
package io.relata.compiler.internal.sample;

import org.jspecify.annotations.NullMarked;
