/** Turns an instance's optimised rules into a JVM class. */
@NullMarked
package io.relata.compiler.internal.compile;

import org.jspecify.annotations.NullMarked;
