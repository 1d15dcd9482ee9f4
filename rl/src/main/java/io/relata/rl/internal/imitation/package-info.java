/** The parts of learning from a teacher. Uses the public interface for learners alone. */
@NullMarked
package io.relata.rl.internal.imitation;

import org.jspecify.annotations.NullMarked;
