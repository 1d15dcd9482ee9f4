package io.relata.planning.internal;

import com.google.common.collect.Lists;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.planning.internal.DrawnPaths.Pick;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One episode that an agent draws, from the first steps of another on. */
final class SampledEpisode {
  /** A step, with what it takes to go on from there: the sums and the memory after it. */
  record Taken(Action action, List<Pick> picks, double earned, @Nullable Memory memory) {}

  final List<Taken> steps;
  // Of the probabilities that it is drawn by.
  final double power;
  private final Environment environment;
  private final List<Pick> picks = new ArrayList<>();
  private final Sampler sampler;
  private final RandomGenerator random;
  private Observation observation;
  private boolean isOver;

  /** The environment stands after the first steps, and shows this observation. */
  SampledEpisode(
      Environment environment,
      Observation observation,
      List<Taken> first,
      DrawnPaths drawn,
      Sampler sampler,
      double power,
      RandomGenerator random) {
    this.power = power;
    this.environment = environment;
    this.observation = observation;
    this.random = random;
    this.sampler = drawn.walker(sampler, power, picks);
    steps = new ArrayList<>(first);
    isOver = observation.isFinal();
  }

  Request request() {
    return new Request(
        observation,
        steps.isEmpty() ? null : steps.get(steps.size() - 1).memory(),
        sampler,
        random);
  }

  void take(ActorOutput decision, int mostSteps) {
    Step step = environment.step(decision.action());
    double earned = earned() + Math.pow(environment.discount(), steps.size()) * step.reward();
    steps.add(new Taken(decision.action(), List.copyOf(picks), earned, decision.memory()));
    picks.clear();
    observation = step.observation().withLastAction(decision.action());
    isOver = step.isLast() || (steps.size() >= mostSteps && observation.stepsLeft().isEmpty());
  }

  boolean isOver() {
    return isOver;
  }

  /** The discounted return so far. */
  double earned() {
    return steps.isEmpty() ? 0 : steps.get(steps.size() - 1).earned();
  }

  List<Action> actions() {
    return Lists.transform(steps, Taken::action);
  }

  List<Pick> picks(int from, int to) {
    return steps.subList(from, to).stream().flatMap(step -> step.picks().stream()).toList();
  }
}
