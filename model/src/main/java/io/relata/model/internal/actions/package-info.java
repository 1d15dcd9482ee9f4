/** Builds a legal action one ground action at a time, with a mask for each choice. */
@NullMarked
package io.relata.model.internal.actions;

import org.jspecify.annotations.NullMarked;
