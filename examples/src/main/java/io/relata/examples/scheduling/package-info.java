/** A job shop, on the public API alone. */
@NullMarked
package io.relata.examples.scheduling;

import org.jspecify.annotations.NullMarked;
