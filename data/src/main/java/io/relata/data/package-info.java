/** Factor graphs in primitive arrays, and the JSON forms of the model's types. Uses the model. */
@NullMarked
package io.relata.data;

import org.jspecify.annotations.NullMarked;
