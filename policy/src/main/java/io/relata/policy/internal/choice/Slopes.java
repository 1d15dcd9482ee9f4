package io.relata.policy.internal.choice;

/** A loss's derivatives by the parts of some {@link Scores}. */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Slopes(double[] logProbabilities, double entropy, double value) {}
