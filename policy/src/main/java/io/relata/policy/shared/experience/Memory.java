package io.relata.policy.shared.experience;

import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import org.jspecify.annotations.Nullable;

/** What a recurrent agent keeps after a step: a vector for each object, and one for the graph. */
public final class Memory {
  public final BaseGroundedModel instance;
  public final float[] objects;
  public final float[] graph;

  /** What derived facts read of the step. */
  public final @Nullable FactTable facts;

  public Memory(
      BaseGroundedModel instance, float[] objects, float[] graph, @Nullable FactTable facts) {
    this.facts = facts;
    this.instance = instance;
    this.objects = objects;
    this.graph = graph;
  }

  /** An object's index at an earlier step, or -1 if it has appeared since. Objects go by name. */
  public static int earlierIndex(BaseGroundedModel earlier, BaseGroundedModel now, int object) {
    return earlier == now ? object : earlier.objectIndex(now.objects().get(object));
  }
}
