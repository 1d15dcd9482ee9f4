/** An instance's exact transition probabilities, its reachable states, and beliefs over them. */
@NullMarked
package io.relata.analysis.internal.exact;

import org.jspecify.annotations.NullMarked;
