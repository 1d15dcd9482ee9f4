/** JSON plumbing that Relata's modules share. */
@NullMarked
package io.relata.data.shared;

import org.jspecify.annotations.NullMarked;
