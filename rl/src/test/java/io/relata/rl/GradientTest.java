package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.InputGradients;
import io.relata.policy.shared.experience.Input;
import io.relata.wrappers.Derivation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradientTest {
  private static Agent trained(
      double gradientShare, Compute compute, GraphConfig graph, int steps) {
    Agent agent = Agent.create(Sliders.MODEL, NetworkConfig.defaults().withLayers(1), graph, 0);
    agent.computeOn(compute);
    new Ppo(PpoConfig.builder().environments(4).rolloutSteps(24).build())
        .withCoach(CoachConfig.builder().validations(0).gradientShare(gradientShare).build())
        .train(agent, () -> new Sliders(40), Budget.steps(steps));
    return agent;
  }

  /** How much more an agent loses than one that pushes straight to 0. */
  private static double regret(Agent agent) {
    Policy straight =
        (observation, random) ->
            Action.of(
                Maps.toMap(
                    new Sliders(40).groundings("push"),
                    push ->
                        Value.of(
                            Doubles.constrainToRange(
                                -observation
                                    .facts()
                                    .get(new Grounding("at", push.arguments()))
                                    .asDouble(),
                                -1,
                                1))));
    return Evaluation.run(straight, () -> new Sliders(40), 8, 0).mean()
        - Evaluation.run(agent, () -> new Sliders(40), 8, 0).mean();
  }

  @Test
  void manyNumbersAreLearnedFarSoonerThroughTheDerivative() {
    GraphConfig graph = GraphConfig.defaults(Sliders.MODEL);
    assertThat(regret(trained(0.7, Compute.defaults(), graph, 1500)))
        .isLessThan(regret(trained(0, Compute.defaults(), graph, 1500)) / 3);
  }

  @Test
  void theAgentDoesNotDependOnTheThreads() {
    GraphConfig graph = GraphConfig.defaults(Sliders.MODEL);
    assertThat(
            trained(0.7, Compute.defaults().withThreads(3), graph, 300)
                .actorCritic()
                .weights()
                .values())
        .isEqualTo(
            trained(0.7, Compute.defaults().withThreads(1), graph, 300)
                .actorCritic()
                .weights()
                .values());
  }

  @ParameterizedTest
  @CsvSource({"JVM, TWINS", "JVM, PLAIN", "PYTORCH, TWINS"})
  void theCriticsGradientsAreThoseOfItsValues(EngineKind engine, Derivation kind) {
    Agent agent =
        trained(0, Compute.defaults(), GraphConfig.defaults(Sliders.MODEL).withKind(kind), 300);
    agent.computeOn(Compute.defaults().withEngine(engine));
    ActorCritic network = agent.actorCritic();
    Sliders sliders = new Sliders(3);
    Observation observation = sliders.reset(0);
    List<Grounding> facts = sliders.groundings("at");
    double[] gradients =
        new InputGradients(network)
            .of(
                Stream.of(sliders.copy(0).reset(1), observation)
                    .map(seen -> network.input(seen, null))
                    .map(
                        input ->
                            new InputGradients.Query(
                                input,
                                new InputGradients(network).places(input.graph(), facts),
                                1,
                                null,
                                new double[0]))
                    .toList())
            .get(1);
    for (int i = 0; i < gradients.length; i++) {
      List<Input> around = new ArrayList<>();
      for (double nudge : new double[] {-0.005, 0.005}) {
        Map<Grounding, Value> moved = new LinkedHashMap<>(observation.facts());
        moved.put(facts.get(i), Value.of(sliders.state()[i] + nudge));
        around.add(
            network.input(observation.withFacts(observation.instance(), State.of(moved)), null));
      }
      double[] values = network.values(around);
      assertThat(gradients[i])
          .isNotZero()
          .isCloseTo((values[1] - values[0]) / 0.01, within(0.02 + 0.05 * Math.abs(gradients[i])));
    }
  }
}
