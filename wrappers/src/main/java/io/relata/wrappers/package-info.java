/** Filters over states, states as graphs, and views of those graphs. Uses the model and data. */
@NullMarked
package io.relata.wrappers;

import org.jspecify.annotations.NullMarked;
