/** Planners that improve on the policy in one task, and the demonstrations that it imitates. */
@NullMarked
package io.relata.rl.internal.experts;

import org.jspecify.annotations.NullMarked;
