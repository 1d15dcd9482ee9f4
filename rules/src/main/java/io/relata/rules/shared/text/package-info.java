/** Places in a source text, and the limits on its size. */
@NullMarked
package io.relata.rules.shared.text;

import org.jspecify.annotations.NullMarked;
