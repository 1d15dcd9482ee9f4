/** Tree search and replanning, over environments that can be copied. */
@NullMarked
package io.relata.planning;

import org.jspecify.annotations.NullMarked;
