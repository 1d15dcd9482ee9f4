/** One class for each command: it reads its options, calls the library and prints. */
@NullMarked
package io.relata.cli.internal.commands;

import org.jspecify.annotations.NullMarked;
