/**
 * Writes an instance's step out as straight-line arithmetic, differentiates that in reverse mode,
 * and compiles both.
 */
@NullMarked
package io.relata.compiler.internal.derive;

import org.jspecify.annotations.NullMarked;
