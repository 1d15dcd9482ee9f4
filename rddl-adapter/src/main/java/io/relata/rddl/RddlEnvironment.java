package io.relata.rddl;

import com.google.common.base.Suppliers;
import io.relata.compiler.shared.IdleActions;
import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.OverflowException;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.rddl.internal.Legalities;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * An RDDL instance as an {@link Environment}, with constraints enforced.
 *
 * <p>In a POMDP, a precondition on the hidden state must not show in what is legal. An action that
 * breaks one is replaced by a legal one, and the step is marked as a fallback.
 */
class RddlEnvironment implements Environment {
  private final RddlInstance instance;
  private final RddlSimulator simulator;
  private final Supplier<RddlSimulator> judge;

  private final boolean hidesPreconditions;

  private long seed;

  RddlEnvironment(RddlInstance instance) {
    this.instance = instance;
    simulator = instance.newSimulator(Constraints.ENFORCE);
    judge = Suppliers.memoize(() -> instance.newSimulator(Constraints.ENFORCE));
    hidesPreconditions =
        instance.domain().isPartiallyObserved()
            && instance.internals().preconditions().dependOnState();
  }

  private RddlEnvironment(RddlEnvironment original, long seed) {
    this(original.instance);
    simulator.restore(original.simulator.snapshot());
    simulator.reseed(seed);
  }

  /** The environment of an MDP, whose copies reveal nothing that is hidden. */
  static final class FullyObserved extends RddlEnvironment implements DifferentiableEnvironment {
    FullyObserved(RddlInstance instance) {
      super(instance);
    }

    private FullyObserved(RddlEnvironment original, long seed) {
      super(original, seed);
    }

    @Override
    public CopyableEnvironment copy(long seed) {
      return new FullyObserved(this, seed);
    }

    @Override
    public double distanceToGoal() {
      return simulator().goalDistance();
    }

    @Override
    public Dynamics newDynamics() {
      return instance().internals().newDynamics();
    }

    @Override
    public double[] state() {
      return instance().internals().instance().state(simulator().frame().cells());
    }

    @Override
    public long lastSeed() {
      return simulator().lastSeed();
    }
  }

  @Override
  public Observation reset(long episodeSeed) {
    seed = episodeSeed;
    simulator.reset(seed);
    return simulator.isOver() ? observe().withStepsLeft(0) : observe();
  }

  @Override
  public Step step(Action action) {
    boolean replaced = hidesPreconditions && !simulator.isLegal(action) && observe().allows(action);
    double reward = simulator.step(replaced ? substitute() : action);
    if (!Double.isFinite(reward)) {
      throw new OverflowException(
          instance
              .internals()
              .instance()
              .rules()
              .reward()
              .position()
              .describe("the reward at step " + simulator.steps() + " is " + reward));
    }
    Observation observation = observe().withLastAction(action);
    Step step =
        switch (simulator.status()) {
          case RUNNING -> Step.of(observation, reward);
          case TERMINATED -> Step.terminated(observation, reward);
          // Nothing is earned after a broken invariant.
          case TRUNCATED ->
              Step.truncated(observation.withStepsLeft(0), reward, simulator.truncationReason());
        };
    return replaced ? step.asFallback() : step;
  }

  RddlInstance instance() {
    return instance;
  }

  RddlSimulator simulator() {
    return simulator;
  }

  @Override
  public double discount() {
    return instance.discount();
  }

  /** Goes to the moment at which these facts are seen. */
  Observation observe(FactTable facts, int step) {
    simulator.assume(facts, step);
    Observation observation = observe();
    return instance.domain().isPartiallyObserved() && step == 0
        ? observation.withFacts(observation.instance(), State.indexed(facts))
        : observation;
  }

  private Action substitute() {
    return simulator.isLegal(Action.noop())
        ? Action.noop()
        : Policy.random()
            .act(
                observe().withLegality(legalityNow().explainedBy(simulator::deadEnd)),
                new SplittableRandom(Seeds.split(~seed, simulator.steps())));
  }

  private Observation observe() {
    Legality legality =
        hidesPreconditions ? instance.legalities().fixed().legality() : legalityNow();
    IdleActions idle = instance.internals().idleActions();
    legality = idle.dependOnState() ? legality.withIdle(idle.in(simulator.frame())) : legality;
    State facts = simulator.observation();
    int step = simulator.steps();
    if (!instance.internals().rules().preconditions().isEmpty()) {
      legality = legality.explainedBy(() -> deadEnd(facts, step));
    }
    Observation observation =
        Observation.of(instance.groundedModel(), facts).withLegality(legality);
    return instance.horizon().isPresent()
        ? observation.withStepsLeft(instance.horizon().getAsInt() - simulator.steps())
        : observation;
  }

  /** On a simulator of its own, since the episode may have moved on. */
  private String deadEnd(State facts, int step) {
    RddlSimulator then = instance.newSimulator(Constraints.ENFORCE);
    then.assume(instance.groundedModel().index(facts), step);
    return then.deadEnd();
  }

  private Legality legalityNow() {
    Legalities.Allowed allowed = instance.legalities().in(simulator.frame());
    if (allowed.isExact()) {
      return allowed.legality();
    }
    // An observation must keep its answers after the episode has moved on.
    RddlSimulator.Snapshot now = simulator.snapshot();
    return allowed.legality().where(action -> isLegal(action, now));
  }

  private synchronized boolean isLegal(Action action, RddlSimulator.Snapshot moment) {
    judge.get().restore(moment);
    return judge.get().isLegal(action);
  }
}
