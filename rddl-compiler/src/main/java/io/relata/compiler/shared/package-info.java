/**
 * What is made from typed rules for one instance. Start at {@link
 * io.relata.compiler.shared.InstanceRules}.
 */
@NullMarked
package io.relata.compiler.shared;

import org.jspecify.annotations.NullMarked;
