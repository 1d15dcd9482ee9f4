/** Plays episodes side by side, for training and for evaluation. Knows no learner. */
@NullMarked
package io.relata.rl.internal.collect;

import org.jspecify.annotations.NullMarked;
