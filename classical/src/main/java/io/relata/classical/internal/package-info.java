/** How a planner is put together from its methods, learned, and stored. */
@NullMarked
package io.relata.classical.internal;

import org.jspecify.annotations.NullMarked;
