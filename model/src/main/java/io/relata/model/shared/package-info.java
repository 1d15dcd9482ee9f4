/** Hints for a name that is unknown. Uses nothing else. Not API. */
@NullMarked
package io.relata.model.shared;

import org.jspecify.annotations.NullMarked;
