/**
 * Exact answers on small RDDL instances, pictures of a domain, and what a network cannot tell
 * apart.
 */
@NullMarked
package io.relata.analysis;

import org.jspecify.annotations.NullMarked;
