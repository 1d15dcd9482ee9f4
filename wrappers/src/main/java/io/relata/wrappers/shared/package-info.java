/** The algebra of concepts and roles, for derived facts and rule policies alike. */
@NullMarked
package io.relata.wrappers.shared;

import org.jspecify.annotations.NullMarked;
