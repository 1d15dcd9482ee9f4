/** Piecewise polynomials with exact coefficients, as extended decision diagrams. */
@NullMarked
package io.relata.analysis.internal.cases;

import org.jspecify.annotations.NullMarked;
