package io.relata.policy.shared.experience;

import io.relata.model.Action;
import io.relata.policy.shared.choice.Likelihood;
import org.jspecify.annotations.Nullable;

/** One decision, with what it takes to score it again, and the memory after it. */
public record ActorOutput(
    Action action,
    StateDraws experience,
    Likelihood scores,
    boolean usedFallback,
    @Nullable Memory memory) {}
