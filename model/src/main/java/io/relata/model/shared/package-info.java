/** Hints for a name that is unknown. Uses nothing else. */
@NullMarked
package io.relata.model.shared;

import org.jspecify.annotations.NullMarked;
