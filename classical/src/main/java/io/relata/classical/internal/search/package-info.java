/** Searches that need no training: optimal, greedy by the delete relaxation, and by width. */
@NullMarked
package io.relata.classical.internal.search;

import org.jspecify.annotations.NullMarked;
