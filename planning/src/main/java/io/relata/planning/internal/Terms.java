package io.relata.planning.internal;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.policy.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * How a plan is searched for.
 *
 * @param guide gives a first guess, and the value at the end of a plan
 * @param notes is told what the search has to do without
 */
public record Terms(Utility utility, int lookahead, @Nullable Agent guide, Consumer<String> notes) {
  /**
   * The guide's value of where a plan of some length ends, if that is the lookahead and the episode
   * goes on.
   */
  public @Nullable ToDoubleFunction<Observation> endValue(Observation start, int length) {
    Agent critic = guide;
    return critic == null
            || length < lookahead
            || length >= start.stepsLeft().orElse(Integer.MAX_VALUE)
        ? null
        : end -> critic.actorCritic().values(List.of(critic.actorCritic().input(end, null)))[0];
  }

  /**
   * What the guide does in a copy of an environment, for as long as there is time; nothing without
   * a guide.
   */
  public List<Action> guess(
      CopyableEnvironment environment,
      Observation start,
      int length,
      RandomGenerator random,
      BooleanSupplier late) {
    if (guide == null) {
      return List.of();
    }
    List<Action> actions = new ArrayList<>();
    Environment copy = environment.copy(random.nextLong());
    try {
      for (Observation seen = start;
          actions.size() < length && (actions.isEmpty() || !late.getAsBoolean()); ) {
        actions.add(guide.act(seen, random));
        Step step = copy.step(actions.get(actions.size() - 1));
        seen = step.observation();
        if (step.isLast()) {
          break;
        }
      }
      return actions;
    } catch (BadInputException failed) {
      return List.of();
    } finally {
      copy.close();
    }
  }
}
