package io.relata.planning;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.shared.Legal;
import java.util.Iterator;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A straight-line plan: an action for each step, whatever happens. Where one is illegal, its player
 * takes the nearest that is legal. After the last, it does as little as it may.
 */
public record Plan(List<Action> actions) implements Policy {
  public Plan {
    actions = List.copyOf(actions);
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    throw new IllegalStateException(
        "a plan counts its steps, so act with forEpisode(), called once for each episode");
  }

  @Override
  public Policy forEpisode() {
    Iterator<Action> left = actions.iterator();
    return (observation, random) ->
        Legal.nearest(left.hasNext() ? left.next() : Action.noop(), observation, random);
  }
}
