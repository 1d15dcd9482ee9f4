package io.relata.policy.internal;

import io.relata.model.Observation;
import io.relata.policy.internal.choice.Picker;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Asks for one decision. Only a fallback uses {@code random}. */
public record Request(
    Observation observation, @Nullable Memory memory, Picker picker, RandomGenerator random) {}
