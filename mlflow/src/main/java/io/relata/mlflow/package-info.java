/** Sends a run's settings and metrics to an MLflow tracking server. */
@NullMarked
package io.relata.mlflow;

import org.jspecify.annotations.NullMarked;
