/** The plain interpreter, which is the reference for the compiler. */
@NullMarked
package io.relata.compiler.internal.interpret;

import org.jspecify.annotations.NullMarked;
