package io.relata.planning.internal;


import io.relata.policy.Agent;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a plan is searched for.
 *
 * @param guide gives a first guess, and the value at the end of a plan
 * @param notes is told what the search has to do without
 */
public record Terms(
    Utility utility, int lookahead, @Nullable Agent guide, Consumer<String> notes) {}
