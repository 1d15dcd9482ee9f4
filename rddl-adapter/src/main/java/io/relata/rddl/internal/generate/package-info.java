/** Makes up instances that are like some given ones. It knows nothing of what a domain means. */
@NullMarked
package io.relata.rddl.internal.generate;

import org.jspecify.annotations.NullMarked;
