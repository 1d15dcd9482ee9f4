/** From RDDL text to parse trees, and messages that point into the text. */
@NullMarked
package io.relata.rddl.internal.syntax;

import org.jspecify.annotations.NullMarked;
