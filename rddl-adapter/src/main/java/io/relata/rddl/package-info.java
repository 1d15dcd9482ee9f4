/** RDDL text as a model, a simulator and an environment. Uses the model alone, and no DJL. */
@NullMarked
package io.relata.rddl;

import org.jspecify.annotations.NullMarked;
