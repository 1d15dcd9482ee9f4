/**
 * What a learner practises on: made-up instances, paths to rare rewards, and validation. It uses
 * the collector.
 */
@NullMarked
package io.relata.rl.internal.coach;

import org.jspecify.annotations.NullMarked;
