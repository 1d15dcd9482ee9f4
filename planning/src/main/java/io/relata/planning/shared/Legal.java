package io.relata.planning.shared;

import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.NearestAssignment;
import io.relata.constraints.shared.NoLegalActionException;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import java.util.random.RandomGenerator;

/** Makes a plan's actions fit the state that they meet. */
public final class Legal {
  private Legal() {}

  /** The action if it is legal, and else one that is near it. */
  public static Action nearest(Action wanted, Observation observation, RandomGenerator random) {
    if (observation.allows(wanted)) {
      return wanted;
    }
    ActionRows<Action, Grounding> rows = observation.instance().actionRows();
    try {
      return rows.action(
          NearestAssignment.draft(
                  observation.legality().masks(observation.instance()), rows.changes(wanted))
              .finish(random));
    } catch (NoLegalActionException e) {
      throw new BadInputException(
          e.in(observation.toString(), observation.legality().explanation()), e);
    }
  }
}
