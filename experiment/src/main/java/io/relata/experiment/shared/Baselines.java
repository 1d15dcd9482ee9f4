package io.relata.experiment.shared;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.math.StatsAccumulator;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.Evaluation;
import io.relata.rl.Measurement;
import io.relata.wrappers.Wrapper;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The returns of doing nothing, and of acting at random. */
public final class Baselines {
  /** A policy that does nothing may never end an episode. */
  public static final int MOST_STEPS_WITHOUT_HORIZON = 1000;

  private Baselines() {}

  /** Leaves it to the environment to say which constraint an illegal no-op breaks. */
  public static Measurement noop(
      Supplier<Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn) {
    return Evaluation.measure(
        (observation, random) -> Action.noop(),
        () ->
            new Wrapper(environments.get()) {
              private @Nullable Observation last;

              @Override
              public Observation reset(long episodeSeed) {
                last = super.reset(episodeSeed);
                return last;
              }

              @Override
              public Step step(Action action) {
                Step step = super.step(action);
                if (step.isFallback() || !requireNonNull(last).allows(action)) {
                  throw new BadInputException(
                      step.isFallback()
                          ? "the no-op breaks a precondition on the hidden state"
                          : "the no-op is illegal in the state " + last);
                }
                last = step.observation();
                return step;
              }
            },
        episodes,
        seed,
        maxSteps,
        goesOn);
  }

  /** Of {@code noop} or {@code random}, unless that cannot play. */
  public static Optional<Measurement> measure(
      String policy,
      Supplier<Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn) {
    try {
      return Optional.of(
          policy.equals("noop")
              ? noop(environments, episodes, seed, maxSteps, goesOn)
              : Evaluation.measure(
                  Policy.random(), environments, episodes, seed, maxSteps, goesOn));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  /**
   * Each one's mean over some instances, from as many episodes as a second allows, and at most 20.
   */
  public static ObjectNode overall(List<Supplier<Environment>> instances) {
    ObjectNode json = JsonText.object();
    for (String policy : List.of("noop", "random")) {
      StatsAccumulator returns = new StatsAccumulator();
      Stopwatch watch = Stopwatch.createStarted();
      boolean plays = true;
      for (int episode = 0;
          plays && episode < 20 && (episode == 0 || watch.elapsed().toMillis() < 500);
          episode++) {
        for (Supplier<Environment> instance : instances) {
          Optional<Measurement> one =
              measure(policy, instance, 1, episode, MOST_STEPS_WITHOUT_HORIZON, played -> true);
          one.ifPresent(found -> returns.add(found.returns().mean()));
          plays &= one.isPresent();
        }
      }
      if (plays) {
        json.put(policy, returns.mean());
      }
    }
    return json;
  }
}
