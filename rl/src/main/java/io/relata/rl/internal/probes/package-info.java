/** Brief experiments that find out what kind of problem this is. */
@NullMarked
package io.relata.rl.internal.probes;

import org.jspecify.annotations.NullMarked;
