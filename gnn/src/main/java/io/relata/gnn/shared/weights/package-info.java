/** A network's weights, and the engines that compute with them. */
@NullMarked
package io.relata.gnn.shared.weights;

import org.jspecify.annotations.NullMarked;
