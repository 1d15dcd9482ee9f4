/**
 * Loops over float arrays, plain and on the Vector API. They know nothing of tensors or gradients.
 */
@NullMarked
package io.relata.engine.shared.kernels;

import org.jspecify.annotations.NullMarked;
