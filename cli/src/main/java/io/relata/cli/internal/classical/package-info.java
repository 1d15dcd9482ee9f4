/** What the commands do for a PDDL domain. */
@NullMarked
package io.relata.cli.internal.classical;

import org.jspecify.annotations.NullMarked;
