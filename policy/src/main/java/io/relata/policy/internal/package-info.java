/** The heads and what learners need of them. Not API: anything here may change in any release. */
@NullMarked
package io.relata.policy.internal;

import org.jspecify.annotations.NullMarked;
