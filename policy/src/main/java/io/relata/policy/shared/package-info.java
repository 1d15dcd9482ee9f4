/** An agent's network, and the ways to run it: deciding, differentiating and packing. */
@NullMarked
package io.relata.policy.shared;

import org.jspecify.annotations.NullMarked;
