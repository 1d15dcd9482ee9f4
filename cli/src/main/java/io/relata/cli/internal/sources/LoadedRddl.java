package io.relata.cli.internal.sources;

import io.relata.analysis.Solution;
import io.relata.cli.internal.display.Results;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What an RDDL instance offers the commands. */
record LoadedRddl(RddlInstance rddl) implements LoadedInstance {
  private static final int MAX_STEPS_WITHOUT_HORIZON = 10_000_000;

  @Override
  public BaseModel model() {
    return rddl.domain().model();
  }

  @Override
  public Environment newEnvironment() {
    return rddl.newEnvironment();
  }

  @Override
  public Map<Grounding, Value> constants() {
    return rddl.constants();
  }

  @Override
  public Observation observe(State facts, int step, Environment environment) {
    return rddl.observe(facts, step, environment);
  }

  @Override
  public void describe(Results.Row row) {
    row.put("objects", "objects", rddl.groundedModel().objects().size())
        .put("constants", "constants", rddl.groundedModel().constants().size())
        .put("groundStateFluents", "state fluents", rddl.groundStateFluents())
        .put("groundActionFluents", "action fluents", rddl.groundActionFluents());
    Integer atOnce = orNull(rddl.maxNondefActions());
    Integer horizon = orNull(rddl.horizon());
    row.put("maxNondefActions", "at once", atOnce, atOnce == null ? "any" : atOnce)
        .put("horizon", "horizon", horizon, horizon == null ? "none" : horizon)
        .put("discount", "discount", rddl.discount());
  }

  private static @Nullable Integer orNull(OptionalInt limit) {
    return limit.isPresent() ? limit.getAsInt() : null;
  }

  @Override
  public void solve(Results.Row row) {
    Solution solution = Solution.of(rddl);
    row.put("states", "states", solution.states())
        .putExact("optimalReturn", "optimal return", solution.optimalReturn());
    if (rddl.discount() < 1) {
      row.putExact(
          "optimalDiscountedReturn",
          "optimal discounted return",
          solution.discounted().optimalReturn());
    }
  }

  @Override
  public LongFunction<Played> player(@Nullable Path actions, Constraints constraints) {
    List<Action> plan = actions == null ? null : Script.ofList(actions, rddl.groundedModel());
    int length = plan != null ? plan.size() : rddl.horizon().orElse(MAX_STEPS_WITHOUT_HORIZON);
    RddlSimulator simulator = rddl.newSimulator(constraints);
    return seed -> {
      Earnings earned = new Earnings(rddl.discount());
      simulator.reset(seed);
      for (int step = 0; step < length && !simulator.isOver(); step++) {
        earned.add(simulator.step(plan == null ? Action.noop() : plan.get(step)));
      }
      if (plan == null && !simulator.isOver()) {
        throw new BadInputException(
            "the instance has no horizon, and did not terminate in "
                + length
                + " steps; give it --actions");
      }
      return played(earned, simulator, constraints);
    };
  }

  @Override
  public Optional<Played> replay(Script.Recorded episode) {
    List<Double> rewards = new ArrayList<>();
    RddlSimulator end = rddl.replay(episode.seed(), episode.actions(), rewards::add);
    Earnings earned = new Earnings(rddl.discount());
    rewards.forEach(earned::add);
    return rewards.equals(episode.rewards())
        ? Optional.of(played(earned, end, Constraints.ENFORCE))
        : Optional.empty();
  }

  private Played played(Earnings earned, RddlSimulator end, Constraints constraints) {
    return new Played(
        earned.total,
        rddl.discount() < 1 ? OptionalDouble.of(earned.discounted) : OptionalDouble.empty(),
        end.steps(),
        Optional.empty(),
        end.status() == Step.Status.TRUNCATED
            ? Optional.of(end.truncationReason())
            : Optional.empty(),
        () -> rddl.newSimulator(constraints).state(),
        end::state);
  }

  private static final class Earnings {
    final double discount;
    double total;
    double discounted;
    double weight = 1;

    Earnings(double discount) {
      this.discount = discount;
    }

    void add(double reward) {
      total += reward;
      discounted += weight * reward;
      weight *= discount;
    }
  }
}
