package io.relata.pddl;

import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One episode at a time of a PDDL problem. */
final class PddlEnvironment implements CopyableEnvironment {
  private final Simulator simulator;
  private RandomGenerator random = new SplittableRandom(0);
  private Simulator.@Nullable Position position;
  private int steps;
  private int mostSteps;

  PddlEnvironment(Simulator simulator) {
    this.simulator = simulator;
  }

  @Override
  public Observation reset(long seed) {
    random = new SplittableRandom(seed);
    steps = 0;
    mostSteps = simulator.episodes().mostSteps();
    position = simulator.start(random);
    return simulator.observe(position);
  }

  Simulator simulator() {
    return simulator;
  }

  void allow(int length) {
    mostSteps = Math.max(mostSteps, length);
  }

  Observation moveTo(State facts) {
    steps = 0;
    mostSteps = simulator.episodes().mostSteps();
    position = simulator.at(facts);
    return simulator.observe(position);
  }

  @Override
  public Step step(Action action) {
    if (position == null || position.isOver() || steps == mostSteps) {
      throw new IllegalStateException("no episode is in progress; call reset");
    }
    Simulator.Move move = simulator.step(position, action, random);
    position = move.next();
    Observation observation = simulator.observe(position);
    return ++steps == mostSteps && !position.isOver()
        ? Step.truncated(
            observation,
            move.reward() - simulator.episodes().failureCost(),
            "the goal was not reached in " + steps + " steps")
        : Step.of(observation, move.reward());
  }

  @Override
  public CopyableEnvironment copy(long seed) {
    PddlEnvironment copy = new PddlEnvironment(simulator);
    copy.random = new SplittableRandom(seed);
    copy.position = position;
    copy.steps = steps;
    copy.mostSteps = mostSteps;
    return copy;
  }

  @Override
  public double distanceToGoal() {
    return position == null ? 0 : position.unmetGoals();
  }
}
