package io.relata.rl.internal.collect;

import org.jspecify.annotations.Nullable;

/** How a learner collects: this many environments take this many steps in a round. */
public record Plan(
    int environments, int rolloutSteps, double discount, @Nullable Guidance guidance) {}
