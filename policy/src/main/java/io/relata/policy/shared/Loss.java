package io.relata.policy.shared;

import io.relata.policy.shared.choice.Scores;
import io.relata.policy.shared.choice.Slopes;

/**
 * A sum of one term for each step of each sequence. Several threads call it, each for its own
 * sequences.
 */
public interface Loss {
  Slopes slopes(int sequence, int step, Scores scores);
}
