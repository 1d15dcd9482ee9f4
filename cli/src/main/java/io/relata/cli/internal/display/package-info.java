/** The terminal: results, messages, tables, progress and Ctrl-C. */
@NullMarked
package io.relata.cli.internal.display;

import org.jspecify.annotations.NullMarked;
