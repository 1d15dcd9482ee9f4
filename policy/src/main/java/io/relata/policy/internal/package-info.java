/** The network's blocks: the heads, the memory, and one pass through them. */
@NullMarked
package io.relata.policy.internal;

import org.jspecify.annotations.NullMarked;
