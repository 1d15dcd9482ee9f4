package io.relata.model;

import io.relata.model.internal.SingleActions;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The baseline behind {@link Policy#random}. */
final class RandomPolicy implements Policy {
  private static final int TRIES = 100;

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    int[] legal = SingleActions.legalRows(observation);
    int limit = observation.legality().maxActions();
    for (int attempt = 0; attempt < TRIES; attempt++) {
      IntStream rows =
          limit == Integer.MAX_VALUE
              ? Arrays.stream(legal).filter(row -> random.nextBoolean())
              : IntStream.range(0, limit)
                  .map(draw -> legal[random.nextInt(legal.length)])
                  .distinct();
      Action action = SingleActions.flipping(observation.instance(), rows.toArray());
      if (observation.legality().allows(action)) {
        return action;
      }
    }
    return SingleActions.flipping(observation.instance(), legal[random.nextInt(legal.length)]);
  }
}
