package io.relata.experiment.shared.benchmark;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.policy.shared.Workers;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The track without training: {@code replan} plays each instance, on one thread each. */
public record Replanning(double milliseconds, int threads, BooleanSupplier stop)
    implements ReturnsTrack.Player {
  private static final int EPISODES = 10;

  /** By instance, in order. */
  Map<String, Returns> play(
      Map<String, RddlInstance> instances, long seed, Consumer<String> messages) {
    Policy planner =
        Planner.of(SearchBudget.milliseconds(milliseconds)).withNotes(messages).replanning();
    Policy stoppable =
        new Policy() {
          @Override
          public Action act(Observation observation, RandomGenerator random) {
            return planner.act(observation, random);
          }

          @Override
          public Policy forEpisode(Environment environment) {
            Policy player = planner.forEpisode(environment);
            // The rest of an episode that no longer counts is played quickly.
            return (observation, random) ->
                (stop.getAsBoolean() ? Policy.random() : player).act(observation, random);
          }
        };
    List<String> names = List.copyOf(instances.keySet());
    Map<String, Returns> measured = new ConcurrentHashMap<>();
    Workers.run(
        threads,
        names.size(),
        i ->
            measured.put(
                names.get(i),
                Evaluation.measure(
                    stoppable,
                    requireNonNull(instances.get(names.get(i)))::newEnvironment,
                    EPISODES,
                    seed,
                    Evaluation.MAX_STEPS_WITHOUT_HORIZON)));
    if (stop.getAsBoolean()) {
      throw new CancellationException();
    }
    return Maps.toMap(names, name -> requireNonNull(measured.get(name)));
  }
}
