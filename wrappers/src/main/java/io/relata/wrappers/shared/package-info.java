/** The algebra of concepts and roles, for derived facts and rule policies alike. Not API. */
@NullMarked
package io.relata.wrappers.shared;

import org.jspecify.annotations.NullMarked;
