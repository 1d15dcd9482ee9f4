/** The parts of soft actor-critic. Uses the public interface for learners alone. */
@NullMarked
package io.relata.rl.internal.sac;

import org.jspecify.annotations.NullMarked;
