/** What the loop gives a learner's updates: their settings, and a place in the checkpoint. */
@NullMarked
package io.relata.rl.internal.update;

import org.jspecify.annotations.NullMarked;
