/** Chooses the policy that a run ends with, by paired tests. */
@NullMarked
package io.relata.rl.internal.selection;

import org.jspecify.annotations.NullMarked;
