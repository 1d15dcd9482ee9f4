/**
 * Estimators that sharpen advantages with what an environment offers: copies, a derivative, or
 * rewards by object.
 */
@NullMarked
package io.relata.rl.internal.advantages;

import org.jspecify.annotations.NullMarked;
