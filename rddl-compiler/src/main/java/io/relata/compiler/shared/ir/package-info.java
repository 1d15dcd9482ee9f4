/** The typed rules of domains and instances, which a reader makes. */
@NullMarked
package io.relata.compiler.shared.ir;

import org.jspecify.annotations.NullMarked;
