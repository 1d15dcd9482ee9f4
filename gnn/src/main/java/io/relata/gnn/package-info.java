/** Segment operations and message-passing layers, as DJL blocks. Uses the model, data and DJL. */
@NullMarked
package io.relata.gnn;

import org.jspecify.annotations.NullMarked;
