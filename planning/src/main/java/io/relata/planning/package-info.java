/** Tree search and planners, over environments that can be copied. */
@NullMarked
package io.relata.planning;

import org.jspecify.annotations.NullMarked;
