/** Runs a sweep's trials as tasks on Apache Spark. No other module depends on it. */
@NullMarked
package io.relata.spark;

import org.jspecify.annotations.NullMarked;
