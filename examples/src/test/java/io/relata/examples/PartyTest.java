package io.relata.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import org.junit.jupiter.api.Test;

class PartyTest {
  @Test
  void aTrainedHostBeatsARandomOneAtALargerParty() {
    try (Agent agent =
        Agent.create(Party.MODEL, NetworkConfig.defaults().withAggregation(Aggregation.SUM))) {
      new Ppo(PpoConfig.defaults()).train(agent, () -> new Party(8), Budget.steps(12_000));
      Returns trained = Evaluation.run(agent, () -> new Party(24), 100, 1);
      Returns random = Evaluation.run(Policy.random(), () -> new Party(24), 100, 1);
      assertThat(trained.mean())
          .isGreaterThan(
              random.mean() + 4 * Math.hypot(trained.standardError(), random.standardError()));
    }
  }
}
