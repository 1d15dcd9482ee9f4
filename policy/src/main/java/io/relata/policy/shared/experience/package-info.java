/** What goes into a decision, and what is kept of it. */
@NullMarked
package io.relata.policy.shared.experience;

import org.jspecify.annotations.NullMarked;
