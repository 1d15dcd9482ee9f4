package io.relata.classical.internal;

import com.google.common.base.Suppliers;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Follows plans, and makes one wherever it finds itself without. */
public final class PlanPolicy implements Policy {
  private final IdentityHashMap<BaseGroundedModel, Navigator> navigators = new IdentityHashMap<>();

  /**
   * What to do, by the hash of each state on a way from the world's.
   *
   * @param steps how many that way may take
   */
  public record Advice(Map<Long, GroundAction> byState, int steps) {
    public static final Advice NONE = new Advice(Map.of(), 0);
  }

  /** Knows a way from a world's state. */
  public interface Advisor {
    Advice advise(PddlProblem problem, MutableState world);
  }

  public PlanPolicy(Collection<PddlProblem> problems, Advisor advisor) {
    problems.forEach(
        problem -> navigators.put(problem.groundedModel(), new Navigator(problem, advisor)));
  }

  /** Of a plan from the world's state, which it changes. */
  public static Advice advice(MutableState world, List<GroundAction> plan) {
    Map<Long, GroundAction> advice = new HashMap<>();
    for (GroundAction step : plan) {
      advice.put(world.hash(), step);
      world.apply(step);
    }
    return new Advice(advice, plan.size());
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    return navigator(observation)
        .act(observation)
        .orElseGet(() -> Policy.random().act(observation, random));
  }

  /** An episode is not cut off before its plan ends. */
  @Override
  public Policy forEpisode(Environment environment) {
    return (observation, random) -> {
      Action action = act(observation, random);
      PddlProblem.allowSteps(environment, navigator(observation).longest);
      return action;
    };
  }

  private Navigator navigator(Observation observation) {
    Navigator navigator = navigators.get(observation.instance());
    if (navigator == null) {
      throw new BadInputException("this policy was made for other problems");
    }
    return navigator;
  }

  private static final class Navigator {
    private final PddlProblem problem;
    private final Advisor advisor;
    private final Supplier<MutableState> world;
    private final Map<Long, GroundAction> known = new HashMap<>();
    // After one failure it tries no more, or each step of an episode would take all the time.
    private boolean hasFailed;
    private volatile int longest;

    Navigator(PddlProblem problem, Advisor advisor) {
      this.problem = problem;
      this.advisor = advisor;
      world = Suppliers.memoize(() -> new MutableState(problem.task()));
    }

    synchronized Optional<Action> act(Observation observation) {
      MutableState own = world.get();
      own.moveTo(problem.translation().state(observation.facts(), own));
      long hash = own.hash();
      if (!known.containsKey(hash) && !hasFailed) {
        Advice advice = advisor.advise(problem, own);
        known.putAll(advice.byState());
        longest = Math.max(longest, advice.steps());
        hasFailed = !known.containsKey(hash);
      }
      return Optional.ofNullable(known.get(hash)).map(problem.translation()::action);
    }
  }
}
