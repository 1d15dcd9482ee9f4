/**
 * What a learner is written with. Start at {@link io.relata.rl.learning.LearnerProvider}. The
 * built-in learners use nothing else.
 */
@NullMarked
package io.relata.rl.learning;

import org.jspecify.annotations.NullMarked;
