/** What the public classes are built on: segment operations for PyTorch, and the layers' names. */
@NullMarked
package io.relata.gnn.internal;

import org.jspecify.annotations.NullMarked;
