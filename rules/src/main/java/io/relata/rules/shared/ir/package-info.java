/** The typed rules of domains and instances, which a reader makes. */
@NullMarked
package io.relata.rules.shared.ir;

import org.jspecify.annotations.NullMarked;
