/** A linear ranking of states over colour-refinement features, and greedy search by it. */
@NullMarked
package io.relata.classical.internal.ranking;

import org.jspecify.annotations.NullMarked;
