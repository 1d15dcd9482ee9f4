/** What describes a setting. Uses nothing else. */
@NullMarked
package io.relata.support;

import org.jspecify.annotations.NullMarked;
