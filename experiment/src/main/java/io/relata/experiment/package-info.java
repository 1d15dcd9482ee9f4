/** Training runs that live in folders, their settings and reports, and sweeps over many of them. */
@NullMarked
package io.relata.experiment;

import org.jspecify.annotations.NullMarked;
