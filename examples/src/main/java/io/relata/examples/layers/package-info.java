/** Layers from the literature, in ordinary DJL on the public API. */
@NullMarked
package io.relata.examples.layers;

import org.jspecify.annotations.NullMarked;
