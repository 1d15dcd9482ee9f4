/** Draws from distributions, and functions of matrices. */
@NullMarked
package io.relata.rules.internal.sample;

import org.jspecify.annotations.NullMarked;
