/**
 * The {@code relata} command: wiring, progress and reports. Its flags are API; its classes are not.
 */
@NullMarked
package io.relata.cli;

import org.jspecify.annotations.NullMarked;
