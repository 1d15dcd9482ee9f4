/** Training and evaluation. Uses the policy and what is below it, and knows nothing of RDDL. */
@NullMarked
package io.relata.rl;

import org.jspecify.annotations.NullMarked;
