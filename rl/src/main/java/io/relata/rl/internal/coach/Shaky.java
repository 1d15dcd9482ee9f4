package io.relata.rl.internal.coach;

import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;

/**
 * An environment whose dynamics take each bounded real a little off. A plan for it keeps a distance
 * from every edge, and so still works when an agent follows it roughly.
 */
record Shaky(DifferentiableEnvironment inner, BaseModel model)
    implements DifferentiableEnvironment {
  @Override
  public Observation reset(long seed) {
    return inner.reset(seed);
  }

  @Override
  public Step step(Action action) {
    return inner.step(action);
  }

  @Override
  public double discount() {
    return inner.discount();
  }

  @Override
  public CopyableEnvironment copy(long seed) {
    return inner.copy(seed);
  }

  @Override
  public double[] state() {
    return inner.state();
  }

  @Override
  public long lastSeed() {
    return inner.lastSeed();
  }

  @Override
  public Dynamics newDynamics() {
    return new Shaken(inner.newDynamics(), model);
  }

  private static final class Shaken implements Dynamics {
    // Of an action's range, either way.
    private static final double TREMOR = 0.03;

    private final Dynamics exact;
    private final double[] tremors;
    private final double[] taken;

    Shaken(Dynamics exact, BaseModel model) {
      this.exact = exact;
      taken = new double[exact.actions().size()];
      tremors = new double[taken.length];
      Arrays.setAll(
          tremors,
          i ->
              model
                          .predicates()
                          .get(model.predicateIndex(exact.actions().get(i).predicate()))
                          .range()
                          .equals(Range.REAL)
                      && Double.isFinite(greatest(i) - least(i))
                  ? TREMOR * (greatest(i) - least(i))
                  : 0);
    }

    private double[] shaken(double[] action, long seed) {
      for (int i = 0; i < taken.length; i++) {
        taken[i] =
            Math.max(
                least(i),
                Math.min(
                    greatest(i),
                    action[i] + tremors[i] * (double) Seeds.split(seed, i) / Long.MAX_VALUE));
      }
      return taken;
    }

    @Override
    public List<Grounding> states() {
      return exact.states();
    }

    @Override
    public List<Grounding> actions() {
      return exact.actions();
    }

    @Override
    public double least(int action) {
      return exact.least(action);
    }

    @Override
    public double greatest(int action) {
      return exact.greatest(action);
    }

    @Override
    public double step(double[] state, double[] action, long seed, double[] next) {
      return exact.step(state, shaken(action, seed), seed, next);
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
      exact.differentiate(
          state, shaken(action, seed), seed, softness, byReward, byNext, byState, byAction);
    }

    @Override
    public double relaxedReward(double[] state, double[] action, long seed, double softness) {
      return exact.relaxedReward(state, shaken(action, seed), seed, softness);
    }

    @Override
    public boolean isTerminal(double[] state) {
      return exact.isTerminal(state);
    }

    @Override
    public boolean makeLegal(double[] state, double[] action) {
      return exact.makeLegal(state, action);
    }
  }
}
