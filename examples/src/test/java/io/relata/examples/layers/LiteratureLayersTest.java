package io.relata.examples.layers;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.examples.Party;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.LayerChecker;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiteratureLayersTest {
  @ParameterizedTest
  @ValueSource(strings = {"gatv2", "gru", "pna", "relational"})
  void eachPassesTheCheckAndLearnsOnTheJvmEngine(String name) {
    NetworkConfig network = NetworkConfig.defaults().withLayer(name).withLayers(2);
    assertThat(LayerChecker.check(network).problems()).isEmpty();

    Agent agent = Agent.create(Party.MODEL, network);
    agent.computeOn(Compute.defaults().withEngine(EngineKind.JVM));
    new Ppo(PpoConfig.defaults()).train(agent, () -> new Party(8), Budget.steps(6000));

    Returns random = Evaluation.run(Policy.random(), () -> new Party(8), 200, 1);
    assertThat(Evaluation.run(agent, () -> new Party(8), 200, 1).mean())
        .isGreaterThan(random.mean() + 6 * random.standardError());
  }

  /** With one step on a whole rollout, the update sees just the policy that acted. */
  @Test
  void dropoutLeavesPposRatioAtOne() {
    Agent agent = Agent.create(Party.MODEL, NetworkConfig.defaults().withLayer("pna"));
    new Ppo(PpoConfig.builder().rolloutSteps(8).epochs(1).learningRate(0.05).build())
        .withCallback(round -> assertThat(round.values().get("kl")).isLessThan(1e-9))
        .train(agent, () -> new Party(8), Budget.steps(1000));
  }
}
