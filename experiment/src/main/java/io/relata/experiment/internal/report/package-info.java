/** The HTML pages. Their scripts are resources of this package. */
@NullMarked
package io.relata.experiment.internal.report;

import org.jspecify.annotations.NullMarked;
