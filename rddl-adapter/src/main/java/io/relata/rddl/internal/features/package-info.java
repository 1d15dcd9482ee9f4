/** Finds in a domain's rules the derived facts that an agent is shown. */
@NullMarked
package io.relata.rddl.internal.features;

import org.jspecify.annotations.NullMarked;
