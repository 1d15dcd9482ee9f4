/** Draws actions from the network's outputs, and differentiates their probabilities. No tensors. */
@NullMarked
package io.relata.policy.shared.choice;

import org.jspecify.annotations.NullMarked;
