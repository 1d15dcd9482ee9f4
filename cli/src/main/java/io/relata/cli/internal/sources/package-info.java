/**
 * Where instances come from: files in RDDL or PDDL, or another program. Commands ask a source what
 * it offers, and never which kind it is.
 */
@NullMarked
package io.relata.cli.internal.sources;

import org.jspecify.annotations.NullMarked;
