package io.relata.policy.internal;

import io.relata.policy.internal.choice.Trace;

/** A state, and the draws that were made in it. */
public record Experience(Input input, Trace trace) {
  int size() {
    return input.size() + trace.options().count();
  }
}
