/**
 * Plans for PDDL problems, by search alone or with what was learned from small problems of the same
 * domain. Uses the PDDL adapter, and the policy module for networks.
 */
@NullMarked
package io.relata.classical;

import org.jspecify.annotations.NullMarked;
