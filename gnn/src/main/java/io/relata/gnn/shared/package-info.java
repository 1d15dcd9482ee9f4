/** From a batch of graphs to vectors, on the engine that suits the layers. */
@NullMarked
package io.relata.gnn.shared;

import org.jspecify.annotations.NullMarked;
