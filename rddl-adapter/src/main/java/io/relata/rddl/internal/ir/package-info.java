/** The typed intermediate form of domains and instances. Not API. */
@NullMarked
package io.relata.rddl.internal.ir;

import org.jspecify.annotations.NullMarked;
