/**
 * Embeddings, weights and the engine's set-up. Not API: anything here may change in any release.
 */
@NullMarked
package io.relata.gnn.internal;

import org.jspecify.annotations.NullMarked;
