package io.relata.rl;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;

/**
 * Pays only at the end of a row of tumblers, each of which must be turned the right way. A wrong
 * turn starts over.
 */
final class Lock implements CopyableEnvironment {
  static final BaseModel MODEL =
      BaseModel.builder()
          .bool("odd")
          .real("depth")
          .action("left")
          .action("right")
          .action("kick")
          .build();
  private static final BaseGroundedModel INSTANCE = BaseGroundedModel.builder(MODEL).build();

  private final int tumblers;
  private int depth;
  private int stepsLeft;

  Lock(int tumblers) {
    this.tumblers = tumblers;
  }

  @Override
  public Observation reset(long seed) {
    depth = 0;
    stepsLeft = tumblers + 4;
    return observe();
  }

  @Override
  public Step step(Action action) {
    depth = action.holds(depth % 2 == 0 ? "left" : "right") ? depth + 1 : 0;
    stepsLeft--;
    return depth == tumblers ? Step.terminated(observe(), 1) : Step.of(observe(), 0);
  }

  private Observation observe() {
    return Observation.of(
            INSTANCE,
            State.builder().set("odd", depth % 2 == 1).set("depth", (double) depth).build())
        .withStepsLeft(stepsLeft);
  }

  @Override
  public Lock copy(long seed) {
    Lock copy = new Lock(tumblers);
    copy.depth = depth;
    copy.stepsLeft = stepsLeft;
    return copy;
  }
}
