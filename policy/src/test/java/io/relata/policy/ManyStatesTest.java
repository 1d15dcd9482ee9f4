package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.Observation;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ManyStatesTest {
  @Test
  void eachStateGetsTheActionThatItGetsAlone() {
    Agent agent = Towns.agent(NetworkConfig.defaults());
    agent.computeOn(Compute.defaults().withThreads(3));
    List<Observation> towns =
        IntStream.range(0, 50).mapToObj(seed -> Towns.town(2 + seed % 5, seed)).toList();
    List<Action> alone = towns.stream().map(agent::act).toList();

    assertThat(Set.copyOf(alone)).hasSizeGreaterThan(1);
    assertThat(agent.actAll(towns)).isEqualTo(alone);
    assertThat(agent.actAll(List.of())).isEmpty();
  }
}
