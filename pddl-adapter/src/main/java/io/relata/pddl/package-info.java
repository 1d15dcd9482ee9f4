/**
 * PDDL, PPDDL and FOND problems as environments, and plans for them. Uses the model and support
 * modules.
 */
@NullMarked
package io.relata.pddl;

import org.jspecify.annotations.NullMarked;
