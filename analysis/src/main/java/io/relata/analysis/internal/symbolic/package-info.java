/** Value iteration on diagrams, for instances with real states and actions. */
@NullMarked
package io.relata.analysis.internal.symbolic;

import org.jspecify.annotations.NullMarked;
