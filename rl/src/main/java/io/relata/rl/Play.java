package io.relata.rl;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.model.internal.Seeds;
import io.relata.policy.internal.Memory;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One episode in progress, with the stream of random numbers that its policy draws from. */
final class Play {
  private final Environment environment;
  private final RandomGenerator random;
  private Observation observation;
  private @Nullable Memory memory;
  private @Nullable Policy player;
  private boolean over;
  private double totalReward;
  private int length;

  Play(Environment environment, long seed) {
    this.environment = environment;
    random = new SplittableRandom(Seeds.split(seed, 1));
    observation = environment.reset(Seeds.split(seed, 0));
    over = observation.isFinal();
  }

  Step step(Action action) {
    Step step = environment.step(action);
    observation = step.observation().withLastAction(action);
    over = step.isLast();
    totalReward += step.reward();
    length++;
    return step.withObservation(observation);
  }

  /** A policy's action here. Within an episode, it must always be the same policy. */
  Action ask(Policy policy) {
    return player(policy).act(observation, random);
  }

  Policy player(Policy policy) {
    if (player == null) {
      player = policy.forEpisode(environment);
    }
    return player;
  }

  /** Whether there is a next step. The limit applies only where there is no horizon. */
  boolean goesOn(int maxSteps) {
    return !over && (length < maxSteps || observation.stepsLeft().isPresent());
  }

  Environment environment() {
    return environment;
  }

  RandomGenerator random() {
    return random;
  }

  Observation observation() {
    return observation;
  }

  /** The memory of the agent in training. */
  @Nullable Memory memory() {
    return memory;
  }

  void remember(@Nullable Memory next) {
    memory = next;
  }

  boolean isOver() {
    return over;
  }

  double totalReward() {
    return totalReward;
  }

  int length() {
    return length;
  }
}
