package io.relata.planning;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A position that a bounded push moves, for three steps. Its reward is a function of the new
 * position, less the square of the push.
 */
public final class Cart implements DifferentiableEnvironment, Dynamics {
  private static final BaseModel MODEL =
      BaseModel.builder().real("x").action("u", Range.REAL, Value.of(0.0)).build();
  private static final BaseGroundedModel INSTANCE = BaseGroundedModel.builder(MODEL).build();
  private static final Grounding PUSH = Grounding.of("u");

  private final boolean hasPrize;
  private double position;
  private int stepsLeft;

  private Cart(boolean hasPrize) {
    this.hasPrize = hasPrize;
  }

  /** The reward is {@code -(x - 13)^2}. The best pushes are 8, 3 and 1, which earn -104. */
  public static Cart quadratic() {
    return new Cart(false);
  }

  /** The reward is 1,000 within 0.0001 of 9, and else 0. One push of about 9 earns 2,919. */
  public static Cart withPrize() {
    return new Cart(true);
  }

  /** The return of a policy's episode. */
  public double play(Policy policy) {
    Observation observation = reset(0);
    Policy player = policy.forEpisode(this);
    double total = 0;
    while (!observation.isFinal()) {
      Step step = step(player.act(observation, new SplittableRandom(stepsLeft)));
      total += step.reward();
      observation = step.observation();
    }
    return total;
  }

  @Override
  public Observation reset(long seed) {
    position = 0;
    stepsLeft = 3;
    return observe();
  }

  @Override
  public Step step(Action action) {
    double[] next = new double[1];
    double reward =
        step(state(), new double[] {action.getOrDefault(PUSH, Value.of(0.0)).asDouble()}, 0, next);
    position = next[0];
    stepsLeft--;
    return Step.of(observe(), reward);
  }

  private Observation observe() {
    return Observation.of(INSTANCE, State.builder().set("x", position).build())
        .withLegality(Legality.unlimited().require(Constraint.between(PUSH, -10, 10)))
        .withStepsLeft(stepsLeft);
  }

  @Override
  public Cart copy(long seed) {
    Cart copy = new Cart(hasPrize);
    copy.position = position;
    copy.stepsLeft = stepsLeft;
    return copy;
  }

  @Override
  public double[] state() {
    return new double[] {position};
  }

  @Override
  public long lastSeed() {
    return 0;
  }

  @Override
  public Dynamics newDynamics() {
    return this;
  }

  @Override
  public List<Grounding> states() {
    return List.of(Grounding.of("x"));
  }

  @Override
  public List<Grounding> actions() {
    return List.of(PUSH);
  }

  @Override
  public double least(int action) {
    return -10;
  }

  @Override
  public double greatest(int action) {
    return 10;
  }

  @Override
  public double step(double[] state, double[] action, long seed, double[] next) {
    next[0] = state[0] + action[0];
    double gain =
        hasPrize ? (Math.abs(next[0] - 9) < 0.0001 ? 1000 : 0) : -Math.pow(next[0] - 13, 2);
    return gain - action[0] * action[0];
  }

  @Override
  public double relaxedReward(double[] state, double[] action, long seed, double softness) {
    double exact = step(state, action, seed, new double[1]);
    return hasPrize && softness > 0 ? -1000 * Math.pow(state[0] + action[0] - 9, 2) : exact;
  }

  @Override
  public void differentiate(
      double[] state,
      double[] action,
      long seed,
      double softness,
      double byReward,
      double[] byNext,
      double[] byState,
      double[] byAction) {
    double next = state[0] + action[0];
    boolean relaxed = hasPrize && softness > 0;
    double byPosition = relaxed ? -2000 * (next - 9) : hasPrize ? 0 : -2 * (next - 13);
    byState[0] = byNext[0] + byReward * byPosition;
    byAction[0] = byState[0] - (relaxed ? 0 : 2 * byReward * action[0]);
  }
}
