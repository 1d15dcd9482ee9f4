/**
 * The vocabulary that every other module speaks: lifted and grounded models, facts, actions,
 * environments and policies. Uses only the module that chooses legal actions.
 */
@NullMarked
package io.relata.model;

import org.jspecify.annotations.NullMarked;
