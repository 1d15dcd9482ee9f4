/** A DJL engine on the JVM: float matrices, fused kernels and reverse-mode gradients. */
@NullMarked
package io.relata.engine.shared;

import org.jspecify.annotations.NullMarked;
