/** What options name: domains, agents, recordings, states and class paths. */
@NullMarked
package io.relata.cli.internal.inputs;

import org.jspecify.annotations.NullMarked;
