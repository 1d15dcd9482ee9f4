/** Reads and works out derived facts: description logic with types, and arithmetic. */
@NullMarked
package io.relata.wrappers.internal;

import org.jspecify.annotations.NullMarked;
