/** What planning shares with training. */
@NullMarked
package io.relata.planning.shared;

import org.jspecify.annotations.NullMarked;
