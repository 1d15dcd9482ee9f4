/** Learns rule policies from the whole state spaces of small problems. */
@NullMarked
package io.relata.classical.internal.induction;

import org.jspecify.annotations.NullMarked;
