package io.relata.rl;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Each slider should go to 0, where a hard push costs. It offers a derivative of its own making.
 */
final class Sliders implements DifferentiableEnvironment {
  static final BaseModel MODEL =
      BaseModel.builder()
          .type("slider")
          .real("at", "slider")
          .action("push", Range.REAL, Value.of(0.0), "slider")
          .build();
  static final int STEPS = 6;

  private final List<String> names;
  private final BaseGroundedModel instance;
  private final Legality bounded;
  private double[] state;
  private int stepsLeft;

  Sliders(int count) {
    names = IntStream.range(0, count).mapToObj(i -> "s" + i).toList();
    instance = BaseGroundedModel.builder(MODEL).objects("slider", names).build();
    bounded =
        Legality.unlimited()
            .require(
                groundings("push").stream().map(push -> Constraint.between(push, -1, 1)).toList());
  }

  List<Grounding> groundings(String predicate) {
    return names.stream().map(name -> Grounding.of(predicate, name)).toList();
  }

  @Override
  public Observation reset(long seed) {
    state = new SplittableRandom(seed).doubles(names.size(), -3, 3).toArray();
    stepsLeft = STEPS;
    return observe();
  }

  @Override
  public Step step(Action action) {
    double[] pushes =
        groundings("push").stream()
            .mapToDouble(push -> action.getOrDefault(push, Value.of(0.0)).asDouble())
            .toArray();
    double reward = newDynamics().step(state.clone(), pushes, 0, state);
    stepsLeft--;
    return Step.of(observe(), reward);
  }

  Observation observe() {
    Facts.Builder<State> facts = State.builder();
    IntStream.range(0, state.length).forEach(i -> facts.set("at", state[i], names.get(i)));
    return Observation.of(instance, facts.build()).withLegality(bounded).withStepsLeft(stepsLeft);
  }

  @Override
  public Sliders copy(long seed) {
    Sliders copy = new Sliders(names.size());
    copy.state = state();
    copy.stepsLeft = stepsLeft;
    return copy;
  }

  @Override
  public double[] state() {
    return state.clone();
  }

  @Override
  public long lastSeed() {
    return 0;
  }

  @Override
  public Dynamics newDynamics() {
    return new Dynamics() {
      @Override
      public List<Grounding> states() {
        return groundings("at");
      }

      @Override
      public List<Grounding> actions() {
        return groundings("push");
      }

      @Override
      public double least(int action) {
        return -1;
      }

      @Override
      public double greatest(int action) {
        return 1;
      }

      @Override
      public double step(double[] from, double[] action, long seed, double[] next) {
        Arrays.setAll(next, i -> from[i] + action[i]);
        return -IntStream.range(0, from.length)
            .mapToDouble(i -> from[i] * from[i] + 0.1 * action[i] * action[i])
            .sum();
      }

      @Override
      public void differentiate(
          double[] from,
          double[] action,
          long seed,
          double softness,
          double byReward,
          double[] byNext,
          double[] byState,
          double[] byAction) {
        Arrays.setAll(byState, i -> byNext[i] - 2 * from[i] * byReward);
        Arrays.setAll(byAction, i -> byNext[i] - 0.2 * action[i] * byReward);
      }
    };
  }
}
