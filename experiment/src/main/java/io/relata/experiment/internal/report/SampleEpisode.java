package io.relata.experiment.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.OverflowException;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.policy.Explanation;
import io.relata.policy.Player;
import java.time.Duration;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Plays one episode for the report, and notes each state with what the agent thought of it. */
public final class SampleEpisode {
  private static final int MOST_STEPS = 60;
  private static final int MOST_PLOTTED_STEPS = 500;
  private static final int MOST_FACTS = 1500;
  private static final int ACTIONS = 8;

  private SampleEpisode() {}

  /** In a slow environment, it ends after some time. */
  public static ObjectNode play(
      Agent agent, String instance, Environment environment, Duration time) {
    Stopwatch watch = Stopwatch.createStarted();
    ObjectNode json = JsonText.object().put("instance", instance);
    ArrayNode steps = json.putArray("steps");
    Player player = agent.forEpisode();
    RandomGenerator random = new SplittableRandom(0);
    EpisodeSeries series = new EpisodeSeries();
    try {
      Observation observation = environment.reset(0);
      BaseGroundedModel shown = null;
      boolean over = observation.isFinal();
      while (!over && steps.size() < MOST_STEPS) {
        ObjectNode entry = steps.addObject();
        BaseGroundedModel objects = observation.instance();
        if (shown == null
            || (shown != objects
                && !(shown.objects().equals(objects.objects())
                    && facts(State.indexed(shown.constants()))
                        .equals(facts(State.indexed(objects.constants())))))) {
          shown = objects;
          ArrayNode list = entry.putArray("objects");
          IntStream.range(0, Math.min(MOST_FACTS, objects.objects().size()))
              .forEach(
                  object ->
                      list.addArray()
                          .add(objects.objects().get(object))
                          .add(objects.model().types().get(objects.typeOf(object))));
          entry.set("constants", facts(State.indexed(objects.constants())));
        }
        Explanation explanation = player.explain(observation, ACTIONS, 0);
        Action action = player.act(observation, random);
        Step step = environment.step(action);
        series.add(observation, action);
        entry
            .put("value", explanation.value())
            .put("exact", explanation.exact())
            .put("reward", step.reward())
            .put(
                "cut",
                Math.max(
                        Math.max(observation.facts().size(), objects.constants().size()),
                        objects.objects().size())
                    > MOST_FACTS);
        entry.set("facts", facts(observation.facts()));
        entry.set("action", facts(action));
        ArrayNode candidates = entry.putArray("candidates");
        explanation
            .candidates()
            .forEach(
                candidate ->
                    candidates
                        .addObject()
                        .put("probability", candidate.probability())
                        .set("action", facts(candidate.action())));
        observation = step.observation().withLastAction(action);
        over = step.isLast() || watch.elapsed().compareTo(time) > 0;
      }
      for (int t = MOST_STEPS; !over && !series.isEmpty() && t < MOST_PLOTTED_STEPS; t++) {
        Action action = player.act(observation, random);
        series.add(observation, action);
        Step step = environment.step(action);
        observation = step.observation().withLastAction(action);
        over = step.isLast() || watch.elapsed().compareTo(time) > 0;
      }
    } catch (OverflowException e) {
      steps.removeIf(entry -> !entry.has("candidates"));
    } finally {
      environment.close();
    }
    return json.set("series", series.toJson());
  }

  /** Each as its predicate, its arguments and its value. */
  private static ArrayNode facts(Facts facts) {
    ArrayNode list = JsonText.mapper().createArrayNode();
    facts.entrySet().stream()
        .filter(fact -> facts instanceof Action || !fact.getValue().equals(Value.FALSE))
        .limit(MOST_FACTS)
        .forEach(
            fact -> {
              ArrayNode entry = list.addArray().add(fact.getKey().predicate());
              fact.getKey().arguments().forEach(entry.addArray()::add);
              entry.add(
                  fact.getValue() instanceof Value.Real real
                      ? String.format(Locale.ROOT, "%.4g", real.value())
                      : fact.getValue().toString());
            });
    return list;
  }
}
