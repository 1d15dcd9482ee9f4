/** JSON plumbing that Relata's modules share. Not API: anything here may change in any release. */
@NullMarked
package io.relata.data.shared;

import org.jspecify.annotations.NullMarked;
