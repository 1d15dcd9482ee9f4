package io.relata.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.relata.data.Episode;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import java.util.List;
import org.junit.jupiter.api.Test;

class NetworkDefenceTest {
  @Test
  void theAgentLearnsToDefendHostsThatItMustFirstDiscover() {
    Agent agent = Agent.create(NetworkDefence.MODEL, NetworkConfig.defaults().withLayers(2));
    new Ppo(PpoConfig.defaults()).train(agent, () -> new NetworkDefence(6), Budget.steps(30_000));
    Returns trained = Evaluation.run(agent, () -> new NetworkDefence(8), 100, 1);
    for (Policy baseline : List.of(Policy.noop(), Policy.random())) {
      Returns returns = Evaluation.run(baseline, () -> new NetworkDefence(8), 100, 1);
      assertThat(trained.mean()).isGreaterThan(returns.mean() + 3 * returns.standardError());
    }
    Episode episode = Evaluation.record(agent, new NetworkDefence(8), 1);
    assertThat(episode.initial().instance().objects()).hasSize(1);
    assertThat(Iterables.getLast(episode.steps()).observation().instance().objects())
        .hasSizeGreaterThan(4);
  }
}
