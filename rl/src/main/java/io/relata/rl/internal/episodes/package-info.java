/** Playing episodes, for training and evaluation alike. It knows no learner. */
@NullMarked
package io.relata.rl.internal.episodes;

import org.jspecify.annotations.NullMarked;
