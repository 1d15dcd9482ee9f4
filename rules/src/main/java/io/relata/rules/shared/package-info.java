/**
 * What is made from typed rules for one instance. Start at {@link
 * io.relata.rules.shared.InstanceRules}.
 */
@NullMarked
package io.relata.rules.shared;

import org.jspecify.annotations.NullMarked;
