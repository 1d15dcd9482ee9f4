package io.relata.policy.internal;

import io.relata.policy.internal.choice.Scores;
import io.relata.policy.internal.choice.Slopes;

/**
 * A sum of one term for each step of each sequence. Several threads call it, each for its own
 * sequences.
 */
public interface Loss {
  Slopes slopes(int sequence, int step, Scores scores);
}
