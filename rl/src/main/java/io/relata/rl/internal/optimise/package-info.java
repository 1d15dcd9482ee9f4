/** What makes Adam take the shape of a layer's gradients into account. */
@NullMarked
package io.relata.rl.internal.optimise;

import org.jspecify.annotations.NullMarked;
