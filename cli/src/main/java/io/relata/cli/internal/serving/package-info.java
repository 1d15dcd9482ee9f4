/** The lines that other programs exchange with an agent or a simulator. */
@NullMarked
package io.relata.cli.internal.serving;

import org.jspecify.annotations.NullMarked;
