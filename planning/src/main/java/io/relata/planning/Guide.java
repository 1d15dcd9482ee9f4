package io.relata.planning;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.Decision;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** What a search knows beyond the simulator. */
interface Guide {
  /** Actions worth trying in a state, the most promising first. */
  List<Action> candidates(Observation observation, int most, RandomGenerator random);

  /** An action for playing on beyond the tree, with the value of the state if that is known. */
  Decision playOn(Observation observation, RandomGenerator random);

  /** How many steps a simulation takes before the value stands in for the rest. */
  int depth();

  /** The same for the simulations of one seed, which may stop sooner. */
  default int depth(long seed) {
    return depth();
  }

  /** How much better, in standard errors, an action must look to replace the first candidate. */
  double trust();

  /** Knows nothing: tries random actions, and plays on at random. */
  final class Blind implements Guide {
    @Override
    public List<Action> candidates(Observation observation, int most, RandomGenerator random) {
      return Stream.concat(
              Stream.of(Action.noop()).filter(observation::allows),
              Stream.generate(() -> Policy.random().act(observation, random)).limit(8L * most))
          .distinct()
          .limit(4L * most)
          .toList();
    }

    @Override
    public Decision playOn(Observation observation, RandomGenerator random) {
      return new Decision(Policy.random().act(observation, random), 0, 0, 0);
    }

    @Override
    public int depth() {
      return 15;
    }

    @Override
    public double trust() {
      return 0;
    }
  }

  /** Tries what an agent finds likely, plays on as it would, and ends with its value. */
  record Advised(Agent agent) implements Guide {
    @Override
    public List<Action> candidates(Observation observation, int most, RandomGenerator random) {
      return agent.forEpisode().alternatives(observation, most, random);
    }

    @Override
    public Decision playOn(Observation observation, RandomGenerator random) {
      return agent.decide(observation, Choice.GREEDY, random);
    }

    @Override
    public int depth() {
      return 24;
    }

    /** At one fixed depth, a value that is too high there would make waiting look best for ever. */
    @Override
    public int depth(long seed) {
      return new SplittableRandom(seed).nextInt(4, depth() + 1);
    }

    @Override
    public double trust() {
      return 2;
    }
  }
}
