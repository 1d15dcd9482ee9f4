/** Programs that a user would write. They use Relata's public API alone. */
@NullMarked
package io.relata.examples;

import org.jspecify.annotations.NullMarked;
