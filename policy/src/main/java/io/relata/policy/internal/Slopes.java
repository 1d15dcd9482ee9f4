package io.relata.policy.internal;

/** A loss's derivatives by one option's log-probability, by the entropy and by the value. */
public record Slopes(int option, double logProbability, double entropy, double value) {}
