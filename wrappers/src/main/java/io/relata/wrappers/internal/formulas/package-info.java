/** Derived facts that are defined with variables: their reader and their evaluation. */
@NullMarked
package io.relata.wrappers.internal.formulas;

import org.jspecify.annotations.NullMarked;
