/** What Relata's other modules share with this one. Not API. */
@NullMarked
package io.relata.wrappers.internal;

import org.jspecify.annotations.NullMarked;
