package io.relata.planning.internal;

import io.relata.model.Action;
import io.relata.model.Observation;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Plans again at each step of one episode, and goes on from what is left of its last plan. */
public interface Replanner {
  /** The plan's first steps, up to so many. The first is a legal action; an empty one is any. */
  List<Optional<Action>> replan(
      Observation observation, Allowance allowance, RandomGenerator random, int steps);
}
