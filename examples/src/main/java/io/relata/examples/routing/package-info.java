/** A travelling salesman, on the public API alone. */
@NullMarked
package io.relata.examples.routing;

import org.jspecify.annotations.NullMarked;
