/** A lifted planning task, and its states as an indexed database. For planners; not API. */
@NullMarked
package io.relata.pddl.shared;

import org.jspecify.annotations.NullMarked;
