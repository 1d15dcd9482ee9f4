package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.math.StatsAccumulator;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.support.shared.Deadline;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The returns of doing nothing, and of acting at random. */
public final class Baselines {
  /** A policy that does nothing may never end an episode. */
  public static final int MOST_STEPS_WITHOUT_HORIZON = 1000;

  private Baselines() {}

  /** The no-op, which is refused where it is illegal before an environment sees it. */
  public static final Policy CHECKED_NOOP = Baselines::legalNoop;

  private static Action legalNoop(Observation observation, RandomGenerator unused) {
    if (!observation.allows(Action.noop())) {
      throw new BadInputException("the no-op is illegal in the state " + observation);
    }
    return Action.noop();
  }

  /**
   * Each one's mean over some instances, from as many episodes as a second allows, and at most 20.
   * One that cannot play them all once within so many seconds is left out.
   */
  public static ObjectNode overall(List<Supplier<Environment>> instances, double seconds) {
    ObjectNode json = JsonText.object();
    for (String policy : List.of("noop", "random")) {
      Deadline deadline = Deadline.in(seconds);
      Deadline enough = deadline.within(0.5);
      StatsAccumulator returns = new StatsAccumulator();
      for (int episode = 0; episode < 20 && (episode == 0 || !enough.isOver()); episode++) {
        StatsAccumulator round = new StatsAccumulator();
        for (int i = 0; i == round.count() && i < instances.size() && !deadline.isOver(); i++) {
          new Trials(instances.get(i), episode, MOST_STEPS_WITHOUT_HORIZON)
              .ofBaseline(policy, 1, played -> true, deadline)
              .ifPresent(found -> round.add(found.mean()));
        }
        if (deadline.isOver()) {
          break;
        }
        if (round.count() < instances.size()) {
          returns = new StatsAccumulator();
          break;
        }
        returns.addAll(round);
      }
      if (returns.count() > 0) {
        json.put(policy, returns.mean());
      }
    }
    return json;
  }
}
