/** From RDDL text to parse trees, and messages that point into the text. Not API. */
@NullMarked
package io.relata.rddl.internal.syntax;

import org.jspecify.annotations.NullMarked;
