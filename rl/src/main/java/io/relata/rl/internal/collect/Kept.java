package io.relata.rl.internal.collect;

import static com.google.common.base.Preconditions.checkState;

import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What a learner keeps between rounds. A checkpoint holds it in the order in which it was made. */
public final class Kept {
  private final List<Consumer<ExperiencePacker>> packers = new ArrayList<>();
  private final List<Consumer<ExperienceUnpacker>> unpackers = new ArrayList<>();
  private boolean complete;

  public void add(Consumer<ExperiencePacker> packer, Consumer<ExperienceUnpacker> unpacker) {
    checkState(
        !complete,
        "a learner must make all that it keeps in begin(), or no checkpoint could be restored");
    packers.add(packer);
    unpackers.add(unpacker);
  }

  public void complete() {
    complete = true;
  }

  public void pack(ExperiencePacker out) {
    packers.forEach(packer -> packer.accept(out));
  }

  public void unpack(ExperienceUnpacker in) {
    unpackers.forEach(unpacker -> unpacker.accept(in));
  }
}
