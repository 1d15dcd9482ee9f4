/** The blocks of options that commands share. */
@NullMarked
package io.relata.cli.internal.options;

import org.jspecify.annotations.NullMarked;
