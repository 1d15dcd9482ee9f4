/** Places in a source text, and the limits on its size. */
@NullMarked
package io.relata.compiler.shared.text;

import org.jspecify.annotations.NullMarked;
