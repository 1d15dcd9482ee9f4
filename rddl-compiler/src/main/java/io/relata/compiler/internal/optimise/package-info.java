/** Rewrites checked rules for one instance, so that their cost follows its true facts. */
@NullMarked
package io.relata.compiler.internal.optimise;

import org.jspecify.annotations.NullMarked;
