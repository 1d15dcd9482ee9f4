/** Policies and sketches as rules over description-logic features, in DLPlan's notation. */
@NullMarked
package io.relata.classical.internal.rules;

import org.jspecify.annotations.NullMarked;
