package io.relata.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.collect.Lists;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Observation;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.GraphConfig;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.DerivedFacts;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlindSpotsTest {
  /**
   * A hexagon and two triangles, and only a triangle's corner pays. Every node has two neighbours.
   */
  private static final RddlInstance RINGS =
      Texts.instance(
          """
          types { node : object; };
          pvariables {
            E(node, node) : { non-fluent, bool, default = false };
            done : { state-fluent, bool, default = false };
            pick(node) : { action-fluent, bool, default = false };
          };
          cpfs { done' = exists_{?a : node} [pick(?a)]; };
          reward = exists_{?a : node, ?b : node, ?c : node} [pick(?a) ^ E(?a, ?b) ^ E(?b, ?c) ^ E(?c, ?a)];\
          """,
          "objects { node : {a, b, c, d, e, f, g, h, i, j, k, l}; }; max-nondef-actions = 1;"
              + " horizon = 1; non-fluents {"
              + Stream.of("ab", "bc", "cd", "de", "ef", "fa", "gh", "hi", "ig", "jk", "kl", "lj")
                  .map(pair -> pair.replaceAll("(.)(.)", "E($1, $2); E($2, $1);"))
                  .collect(Collectors.joining())
              + "};");

  private static double returnAfterTraining(GraphConfig graph) {
    Agent agent = Agent.create(RINGS.domain().model(), NetworkConfig.defaults(), graph, 0);
    new Ppo(PpoConfig.builder().rolloutSteps(16).build())
        .train(agent, RINGS::newEnvironment, Budget.steps(4000));
    agent.setChoice(Choice.SAMPLE);
    return Solution.of(RINGS).gap(agent).policyReturn();
  }

  @Test
  void aTriangleIsInvisibleUntilOneDerivedFactShowsIt() {
    GraphConfig graph = GraphConfig.defaults(RINGS.domain().model());
    List<BlindSpot> spots =
        BlindSpots.find(List.of(Solution.of(RINGS)), graph, NetworkConfig.defaults());
    assertThat(spots)
        .extracting(BlindSpot::kind, spot -> spot.better().value(), spot -> spot.worse().value())
        .containsExactly(tuple(BlindSpot.Kind.ACTIONS, 1.0, 0.0));
    assertThat(returnAfterTraining(graph)).isBetween(0.45, 0.50001);

    GraphConfig mended =
        graph.withDerived(spots.get(0).remedy().orElseThrow().replaceFirst("^derived=", ""));
    assertThat(BlindSpots.find(List.of(Solution.of(RINGS)), mended, NetworkConfig.defaults()))
        .isEmpty();
    assertThat(returnAfterTraining(mended)).isGreaterThan(0.95);
  }

  @Test
  void aLongWayNeedsMoreLayers() {
    RddlInstance corridor =
        Texts.instance(
            """
            types { cell : object; };
            pvariables { NEXT(cell, cell) : { non-fluent, bool, default = false }; at(cell) : { state-fluent, bool, default = false }; };
            cpfs { at'(?c) = if (exists_{?d : cell} [at(?d)]) then (exists_{?d : cell} [at(?d) ^ NEXT(?d, ?c)]) else (exists_{?d : cell} [NEXT(?c, ?d)]) ^ Bernoulli(0.5); };
            reward = sum_{?c : cell} [at(?c)];\
            """,
            "objects { cell : {a, b, c, d, e, f, g}; }; horizon = 6; non-fluents { NEXT(a, b);"
                + " NEXT(b, c); NEXT(c, d); NEXT(d, e); NEXT(e, f); NEXT(f, g); };");
    GraphConfig plain = GraphConfig.defaults(corridor.domain().model()).withKind(Derivation.PLAIN);
    BlindSpot spot =
        BlindSpots.find(
                List.of(Solution.of(corridor)), plain, NetworkConfig.defaults().withLayers(1))
            .get(0);
    assertThat(spot.kind()).isEqualTo(BlindSpot.Kind.STATES);
    assertThat(spot.remedy().orElseThrow()).startsWith("network.layers=");
    assertThat(
            BlindSpots.find(
                List.of(Solution.of(corridor)), plain, NetworkConfig.defaults().withLayers(7)))
        .isEmpty();
  }

  @Test
  void theGeneratorListsEachMeaningOnce() {
    List<Observation> states = Features.sample(List.of(RINGS.newEnvironment()), 2, 0);
    List<String> expressions =
        Lists.transform(
            Features.distinct(RINGS.domain().model(), states, 4), Features.Feature::expression);
    // E is symmetric, and every node has a neighbour.
    assertThat(expressions)
        .contains("closure(E)", "compose(E, E)", "count(closure(E))")
        .doesNotContain("inverse(E)", "some(E)");
    assertThat(
            expressions.stream()
                .map(
                    expression ->
                        DerivedFacts.of(RINGS.domain().model(), List.of("x = " + expression))
                            .in(states.get(0))))
        .doesNotHaveDuplicates();
  }
}
