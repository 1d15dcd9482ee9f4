/** The built-in layers. Each differs from the basic one in how objects hear their facts. */
@NullMarked
package io.relata.gnn.internal.layers;

import org.jspecify.annotations.NullMarked;
