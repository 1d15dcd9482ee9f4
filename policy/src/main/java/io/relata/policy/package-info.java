/** The agent: it acts, estimates values, and is saved and loaded. Uses gnn and wrappers. */
@NullMarked
package io.relata.policy;

import org.jspecify.annotations.NullMarked;
