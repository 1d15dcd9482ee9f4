/** From parse trees to the typed intermediate form. */
@NullMarked
package io.relata.rddl.internal.check;

import org.jspecify.annotations.NullMarked;
