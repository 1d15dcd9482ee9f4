package io.relata.rl.learning;

import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.StepRecord;
import org.jspecify.annotations.Nullable;

/** A step with the state that it led to, which {@link Network#nextValues} reads. */
public final class Transition extends Experience {
  // Null if the step terminated.
  final @Nullable Input next;

  Transition(StepRecord taken, @Nullable Input next) {
    super(taken);
    this.next = next;
  }

  /** Whether another step is the next one of the same episode. */
  // The very same input: an equal one could be of any episode.
  @SuppressWarnings("ReferenceEquality")
  public boolean leadsTo(Transition other) {
    return next == other.taken.experience().input();
  }

  void pack(ExperienceWriter out) {
    taken.pack(out);
    out.flag(next != null);
    if (next != null) {
      out.input(next);
    }
  }

  static Transition unpack(ExperienceReader in) {
    return new Transition(StepRecord.unpack(in), in.flag() ? in.input() : null);
  }
}
