package io.relata.model;

import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.NoLegalActionException;
import io.relata.constraints.shared.RandomAssignment;
import java.util.random.RandomGenerator;

/** Chooses actions. */
@FunctionalInterface
public interface Policy {
  /** A legal action. Whatever is random about the choice comes from {@code random}. */
  Action act(Observation observation, RandomGenerator random);

  /** The policy to play one episode with. One that remembers returns a new one each time. */
  default Policy forEpisode() {
    return this;
  }

  /** The same for a policy that may plan with the environment it plays in. Others ignore that. */
  default Policy forEpisode(Environment environment) {
    return forEpisode();
  }

  /** Does nothing, and fails with a {@link BadInputException} where that is illegal. */
  static Policy noop() {
    return (observation, random) -> {
      if (!observation.allows(Action.noop())) {
        throw new BadInputException("the no-op is illegal here");
      }
      return Action.noop();
    };
  }

  /**
   * Makes as many uniform draws from the legal ground actions and the no-op as may be taken at
   * once, and more if the constraints need them. With no limit, it draws each ground action on its
   * own. A bounded value is uniform; any other is the default or the bound plus a standard normal.
   */
  static Policy random() {
    return (observation, random) -> {
      Masks masks = observation.legality().masks(observation.instance());
      try {
        return observation
            .instance()
            .actions()
            .action(RandomAssignment.draft(masks, random).finish(random));
      } catch (NoLegalActionException e) {
        throw new BadInputException(
            e.in(observation.toString(), observation.legality().explanation()), e);
      }
    };
  }
}
