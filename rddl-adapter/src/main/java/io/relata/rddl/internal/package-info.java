/** What an instance's environments share. */
@NullMarked
package io.relata.rddl.internal;

import org.jspecify.annotations.NullMarked;
