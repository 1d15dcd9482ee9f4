package io.relata.policy.shared.experience;

import io.relata.policy.shared.choice.Trace;

/** A state, and the draws that were made in it. */
public record StateDraws(Input input, Trace trace) {
  public int size() {
    return input.size() + trace.options().count();
  }
}
