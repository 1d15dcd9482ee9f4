/**
 * Optimises a plan as rows of numbers, by gradients and by sampling, in scenarios that share their
 * noise.
 */
@NullMarked
package io.relata.planning.internal.plan;

import org.jspecify.annotations.NullMarked;
