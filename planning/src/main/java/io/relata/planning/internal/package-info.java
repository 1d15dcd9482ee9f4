/** What all planners share, and the one for discrete choices. */
@NullMarked
package io.relata.planning.internal;

import org.jspecify.annotations.NullMarked;
