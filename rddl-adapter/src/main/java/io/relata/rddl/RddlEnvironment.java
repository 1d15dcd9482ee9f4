package io.relata.rddl;

import com.google.common.base.Suppliers;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.function.Supplier;

/** An RDDL instance as an {@link Environment}, with constraints enforced. */
final class RddlEnvironment implements Environment {
  private final RddlInstance instance;
  private final RddlSimulator simulator;
  private final Supplier<RddlSimulator> judge;

  RddlEnvironment(RddlInstance instance) {
    this.instance = instance;
    simulator = instance.newSimulator(Constraints.ENFORCE);
    judge = Suppliers.memoize(() -> instance.newSimulator(Constraints.ENFORCE));
  }

  @Override
  public Observation reset(long seed) {
    simulator.reset(seed);
    return simulator.isOver() ? observe().withStepsLeft(0) : observe();
  }

  @Override
  public Step step(Action action) {
    double reward = simulator.step(action);
    if (!Double.isFinite(reward)) {
      throw instance
          .checked()
          .rules()
          .reward()
          .position()
          .error("the reward at step " + simulator.steps() + " is " + reward);
    }
    Observation observation = observe().withLastAction(action);
    return switch (simulator.status()) {
      case RUNNING -> Step.of(observation, reward);
      case TERMINATED -> Step.terminated(observation, reward);
      case TRUNCATED -> Step.truncated(observation, reward, simulator.truncationReason());
    };
  }

  @Override
  public double discount() {
    return instance.discount();
  }

  private Observation observe() {
    Observation observation =
        Observation.of(instance.groundedModel(), simulator.observation()).withLegality(legality());
    return instance.horizon().isPresent()
        ? observation.withStepsLeft(instance.horizon().getAsInt() - simulator.steps())
        : observation;
  }

  private Legality legality() {
    Legality limit = Legality.upTo(instance.checked().terms().maxNondefActions());
    if (instance.checked().rules().preconditions().isEmpty()) {
      return limit;
    }
    // An observation must keep its answers after the episode has moved on.
    RddlSimulator.Snapshot now = simulator.snapshot();
    return limit.where(action -> isLegal(action, now));
  }

  private synchronized boolean isLegal(Action action, RddlSimulator.Snapshot moment) {
    judge.get().restore(moment);
    return judge.get().isLegal(action);
  }
}
