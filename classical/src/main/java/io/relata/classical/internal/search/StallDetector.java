package io.relata.classical.internal.search;

import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.function.BooleanSupplier;

/**
 * Calls a solver off once it has had its grace, and is not meeting goals fast enough to end in
 * time. Small training problems cannot show which method will stall on a large one.
 */
public final class StallDetector implements BooleanSupplier {
  private final MutableState world;
  private final Deadline deadline;
  private final long graceNanos;
  private final long start = System.nanoTime();
  private final int atFirst;
  private int fewest;
  private long lastGain = start;
  private boolean isSpent;

  public StallDetector(MutableState world, Deadline deadline, double graceSeconds) {
    this.world = world;
    this.deadline = deadline;
    graceNanos = (long) (1e9 * graceSeconds);
    atFirst = world.unmetLiterals();
    fewest = atFirst;
  }

  /** The deadline, or the end of this patience. */
  public Deadline deadline() {
    return new Deadline(deadline.nanos(), this);
  }

  public boolean isSpent() {
    return isSpent;
  }

  @Override
  public boolean getAsBoolean() {
    long now = System.nanoTime();
    if (world.unmetLiterals() < fewest) {
      fewest = world.unmetLiterals();
      lastGain = now;
    }
    isSpent |=
        now - start > graceNanos
            && (now - lastGain > graceNanos
                || (double) (now - start) * fewest
                    > (double) (deadline.nanos() - now) * (atFirst - fewest));
    return isSpent;
  }
}
