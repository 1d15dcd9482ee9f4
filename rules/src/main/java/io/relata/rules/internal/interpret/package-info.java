/** The plain interpreter, which is the reference for the compiler. */
@NullMarked
package io.relata.rules.internal.interpret;

import org.jspecify.annotations.NullMarked;
