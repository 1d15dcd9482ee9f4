package io.relata.model;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Chooses actions. */
@FunctionalInterface
public interface Policy {
  /** A legal action. Whatever is random about the choice comes from {@code random}. */
  Action act(Observation observation, RandomGenerator random);

  /** Acts in several independent episodes at once, which a network does faster than one by one. */
  default List<Action> actAll(
      List<Observation> observations, List<? extends RandomGenerator> randoms) {
    return IntStream.range(0, observations.size())
        .mapToObj(i -> act(observations.get(i), randoms.get(i)))
        .toList();
  }

  /** Does nothing, and fails with a {@link BadInputException} where that is illegal. */
  static Policy noop() {
    return (observation, random) -> {
      if (!observation.legality().allows(Action.noop())) {
        throw new BadInputException("the no-op is illegal here");
      }
      return Action.noop();
    };
  }

  /**
   * Makes as many uniform draws from the legal ground actions and the no-op as may be taken at
   * once. With no limit, it draws each ground action on its own.
   */
  static Policy random() {
    return new RandomPolicy();
  }
}
