/** Files, text, settings, seeds and packing. Uses the model for its messages. */
@NullMarked
package io.relata.support.shared;

import org.jspecify.annotations.NullMarked;
