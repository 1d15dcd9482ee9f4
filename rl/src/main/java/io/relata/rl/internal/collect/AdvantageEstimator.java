package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Step;
import java.util.List;
import java.util.function.Function;

/**
 * Watches one rollout's steps, and then corrects them, so that the advantages which a learner works
 * out from them vary less. Workers on several threads use it at once.
 */
public interface AdvantageEstimator {
  /** Leaves the steps as they are, for plain GAE or V-trace. */
  AdvantageEstimator PLAIN = new AdvantageEstimator() {};

  default MacroStep take(PendingStep step, Function<Action, Step> environment) {
    return step.takeIn(environment);
  }

  /** The same segments in the same order, with other rewards or with gains by draw. */
  default List<Segment> corrected(List<Segment> segments) {
    return segments;
  }
}
