/** Monte Carlo tree search over environments that can be copied. */
@NullMarked
package io.relata.planning;

import org.jspecify.annotations.NullMarked;
