package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.math.StatsAccumulator;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Replays the plans that were recorded with pyRDDLGym. */
class OracleTest {
  private static final int EPISODES = 200;
  // Some thousand comparisons must all pass, and some returns are far from normal.
  private static final double STANDARD_ERRORS = 5;

  // Chaotic plans, in which pyRDDLGym disagrees with itself after an error of 1e-15.
  private static final Set<String> DRIFTING =
      Set.of(
          "competitions/IPPC2023/MountainCar/instance1 noop",
              "competitions/IPPC2023/MountainCar/instance1 random",
          "physics/Quadcopter/instance0 random", "physics/Quadcopter/instance1 random",
          "standalone/TrafficBLX/ComplexPhases/instance0 random",
              "standalone/TrafficBLX/SimplePhases/instance0 noop");

  @TestFactory
  Stream<DynamicTest> agreesWithPyRddlGym() throws IOException {
    return Corpus.files(".*\\.oracle\\.json").stream()
        .map(
            file -> {
              String name =
                  Corpus.root()
                      .relativize(file)
                      .toString()
                      .replace('\\', '/')
                      .replace(".oracle.json", "");
              return DynamicTest.dynamicTest(
                  name,
                  () ->
                      compare(
                          name,
                          JsonText.read(file, json -> json),
                          RddlDomain.load(file.resolveSibling("domain.rddl"))
                              .instance(Corpus.root().resolve(name + ".rddl"))));
            });
  }

  private static void compare(String name, JsonNode oracle, RddlInstance instance) {
    assertThat(instance.horizon()).hasValue(oracle.get("horizon").asInt());
    assertThat(instance.discount()).isEqualTo(oracle.get("discount").asDouble());
    assertThat(instance.maxNondefActions().orElse(-1))
        .isEqualTo(oracle.get("maxNondefActions").asInt(-1));
    assertThat(instance.groundStateFluents()).isEqualTo(oracle.get("groundStateFluents").asInt());
    assertThat(instance.groundActionFluents()).isEqualTo(oracle.get("groundActionFluents").asInt());
    assertSameFacts(
        name + " initial",
        instance.newSimulator(Constraints.IGNORE).state(),
        oracle.get("initial"));
    if (oracle.has("legalAtStart")) {
      compareLegality(name, oracle.get("legalAtStart"), instance);
    }
    for (Map.Entry<String, JsonNode> entry : oracle.get("plans").properties()) {
      String label = name + " " + entry.getKey();
      JsonNode plan = entry.getValue();
      List<Action> actions =
          JsonText.elements(plan.get("actions")).stream()
              .map(step -> FactsJson.readAction(step, instance.domain().model()))
              .toList();
      if (oracle.get("deterministic").asBoolean()) {
        compareExactly(label, plan, actions, instance);
      } else {
        compareMeans(label, plan, actions, instance);
      }
    }
  }

  private static void compareLegality(String name, JsonNode expected, RddlInstance instance) {
    RddlSimulator simulator = instance.newSimulator(Constraints.ENFORCE);
    assertThat(simulator.isLegal(Action.noop()))
        .as(name + " no-op")
        .isEqualTo(expected.get("noop").asBoolean());
    List<String> legal = new ArrayList<>();
    Action.indexed(instance.groundedModel().groundActions())
        .forEach(
            (grounding, value) -> {
              if (value instanceof Value.Bool bool
                  && simulator.isLegal(Action.of(Map.of(grounding, Value.of(!bool.value()))))) {
                legal.add(grounding.toString());
              }
            });
    assertThat(legal)
        .as(name)
        .containsExactlyInAnyOrderElementsOf(JsonText.texts(expected.get("actions")));
  }

  private static void compareExactly(
      String label, JsonNode plan, List<Action> actions, RddlInstance instance) {
    RddlSimulator simulator = instance.newSimulator(Constraints.IGNORE);
    double[] rewards = replay(simulator, actions);
    boolean drifts = DRIFTING.contains(label);
    if (!drifts) {
      assertThat(rewards).as(label).hasSize(plan.get("rewards").size());
      assertSameFacts(label, simulator.state(), plan.get("final"));
    }
    for (int step = 0; step < (drifts ? 2 : rewards.length); step++) {
      assertSame(label + " step " + step, rewards[step], plan.get("rewards").get(step).asDouble());
    }
  }

  private static void compareMeans(
      String label, JsonNode plan, List<Action> actions, RddlInstance instance) {
    RddlSimulator simulator = instance.newSimulator(Constraints.IGNORE);
    int theirEpisodes = plan.get("episodes").asInt();
    StatsAccumulator returns = new StatsAccumulator();
    StatsAccumulator lengths = new StatsAccumulator();
    Map<String, StatsAccumulator> totals = new HashMap<>();
    for (int episode = 0; episode < Math.min(EPISODES, 2 * theirEpisodes); episode++) {
      simulator.reset(episode);
      returns.add(Arrays.stream(replay(simulator, actions)).sum());
      lengths.add(simulator.steps());
      addTotals(totals, plan.path("finalMean"), simulator.state());
      if (plan.has("finalObsMean")) {
        addTotals(totals, plan.get("finalObsMean"), simulator.observation());
      }
    }
    assertAlike(
        label + " return",
        returns,
        plan.get("meanReturn").asDouble(),
        plan.get("sdReturn").asDouble(),
        theirEpisodes);
    // The lengths' deviation is not recorded; one rare short episode moves their mean this far.
    assertAlike(
        label + " length",
        lengths,
        plan.get("meanLength").asDouble(),
        actions.size() / Math.sqrt(theirEpisodes),
        theirEpisodes);
    for (Map.Entry<String, JsonNode> fluent :
        Iterables.concat(
            plan.path("finalMean").properties(), plan.path("finalObsMean").properties())) {
      assertAlike(
          label + " " + fluent.getKey(),
          totals.get(fluent.getKey()),
          fluent.getValue().get("mean").asDouble(),
          fluent.getValue().get("sd").asDouble(),
          theirEpisodes);
    }
  }

  private static void addTotals(
      Map<String, StatsAccumulator> totals, JsonNode fluents, Map<Grounding, Value> facts) {
    fluents
        .fieldNames()
        .forEachRemaining(
            fluent ->
                totals
                    .computeIfAbsent(fluent, key -> new StatsAccumulator())
                    .add(
                        facts.entrySet().stream()
                            .filter(fact -> fact.getKey().predicate().equals(fluent))
                            .mapToDouble(fact -> fact.getValue().asDouble())
                            .sum()));
  }

  private static double[] replay(RddlSimulator simulator, List<Action> actions) {
    return actions.stream()
        .takeWhile(action -> !simulator.isOver())
        .mapToDouble(simulator::step)
        .toArray();
  }

  private static void assertAlike(
      String label, StatsAccumulator ours, double mean, double deviation, int episodes) {
    double pooled =
        (ours.sampleVariance() * (ours.count() - 1) + deviation * deviation * (episodes - 1))
            / (ours.count() + episodes - 2);
    double error = Math.sqrt(pooled * (1.0 / ours.count() + 1.0 / episodes));
    assertThat(ours.mean())
        .as(label)
        .isCloseTo(mean, within(STANDARD_ERRORS * error + 1e-8 * Math.max(1, Math.abs(mean))));
  }

  private static void assertSameFacts(
      String label, Map<Grounding, Value> facts, JsonNode expected) {
    ObjectNode ours = FactsJson.write(facts);
    assertThat(ImmutableSet.copyOf(ours.fieldNames()))
        .as(label)
        .isEqualTo(ImmutableSet.copyOf(expected.fieldNames()));
    for (Map.Entry<String, JsonNode> fact : expected.properties()) {
      if (fact.getValue().isNumber()) {
        assertSame(
            label + " " + fact.getKey(),
            ours.get(fact.getKey()).asDouble(),
            fact.getValue().asDouble());
      } else {
        assertThat(ours.get(fact.getKey()))
            .as(label + " " + fact.getKey())
            .isEqualTo(fact.getValue());
      }
    }
  }

  private static void assertSame(String label, double ours, double theirs) {
    assertThat(ours).as(label).isCloseTo(theirs, within(1e-9 * Math.max(1, Math.abs(theirs))));
  }
}
