package io.relata.planning.internal;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** One way that chance may go from a state, with a plan played in it. */
public final class Scenario {
  /**
   * Stands in a plan for whatever the random policy does there, which differs between scenarios.
   */
  static final Optional<Action> ANY = Optional.empty();

  // Only settles ties. Of two equal plans, the one that earns sooner leaves room for more.
  private static final double SOONER = 1 - 1e-7;

  private final CopyableEnvironment start;
  private final Observation first;
  private final Terms terms;
  private final long seed;
  private final List<Observation> observations = new ArrayList<>();
  private Result result = new Result(0, 0);

  /** A discounted return, and the distance to the goal at the end, which settles a tie. */
  record Result(double reward, double distance) {}

  Scenario(CopyableEnvironment start, Observation first, Terms terms, long seed) {
    this.terms = terms;
    this.start = start;
    this.first = first;
    this.seed = seed;
  }

  Result result() {
    return result;
  }

  /** What the adopted plan sees at a step, or last if it ends before. */
  Observation observation(int step) {
    return observations.get(Math.min(step, observations.size() - 1));
  }

  void adopt(List<Optional<Action>> plan) {
    observations.clear();
    result = play(plan, observations::add);
  }

  Result tryOut(List<Optional<Action>> plan) {
    return play(plan, seen -> {});
  }

  private Result play(List<Optional<Action>> plan, Consumer<Observation> watcher) {
    CopyableEnvironment environment = start.copy(seed);
    Observation observation = first;
    double total = 0;
    double weight = 1;
    try {
      for (int t = 0; t < plan.size(); t++) {
        watcher.accept(observation);
        Step step = environment.step(legal(plan.get(t), observation, Seeds.split(seed, t)));
        total += weight * step.reward();
        weight *= SOONER * environment.discount();
        observation = step.observation();
        if (step.isLast()) {
          return new Result(total, environment.distanceToGoal());
        }
      }
      ToDoubleFunction<Observation> endValue = terms.endValue(first, plan.size());
      return new Result(
          endValue == null ? total : total + weight * endValue.applyAsDouble(observation),
          environment.distanceToGoal());
    } catch (BadInputException deadEnd) {
      return new Result(Double.NEGATIVE_INFINITY, 0);
    } finally {
      environment.close();
    }
  }

  /** The action if it is legal, and else the no-op or a random one. */
  public static Action legal(Optional<Action> wanted, Observation observation, long seed) {
    return wanted
        .map(
            action ->
                observation.allows(action)
                    ? action
                    : observation.allows(Action.noop()) ? Action.noop() : null)
        .orElseGet(() -> Policy.random().act(observation, new SplittableRandom(seed)));
  }
}
