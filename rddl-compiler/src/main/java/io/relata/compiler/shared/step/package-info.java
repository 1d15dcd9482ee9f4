/** The memory that a step runs on, and its translation to facts. */
@NullMarked
package io.relata.compiler.shared.step;

import org.jspecify.annotations.NullMarked;
