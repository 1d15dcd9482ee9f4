package io.relata.rl.internal.update;

import static com.google.common.base.Preconditions.checkState;

import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What a learner keeps between rounds. A checkpoint holds it in the order in which it was made. */
public final class LearnerState {
  private final List<Consumer<ExperienceWriter>> packers = new ArrayList<>();
  private final List<Consumer<ExperienceReader>> unpackers = new ArrayList<>();
  private boolean complete;

  public void add(Consumer<ExperienceWriter> packer, Consumer<ExperienceReader> unpacker) {
    checkState(
        !complete,
        "a learner must make all that it keeps in begin(), or no checkpoint could be restored");
    packers.add(packer);
    unpackers.add(unpacker);
  }

  public void complete() {
    complete = true;
  }

  public void pack(ExperienceWriter out) {
    packers.forEach(packer -> packer.accept(out));
  }

  public void unpack(ExperienceReader in) {
    unpackers.forEach(unpacker -> unpacker.accept(in));
  }
}
