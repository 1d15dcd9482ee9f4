package io.relata.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.wrappers.EnvironmentChecker;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DiscsTest {
  @Test
  void itPassesTheChecker() {
    assertThat(EnvironmentChecker.check(() -> new Discs(5)).problems()).isEmpty();
    assertThat(EnvironmentChecker.check(() -> Discs.mixed(5)).problems()).isEmpty();
  }

  @Test
  void theCellListFindsExactlyTheNearPairs() {
    RandomGenerator random = new SplittableRandom(0);
    double[][] points =
        Stream.generate(() -> random.doubles(2, -5, 5).toArray())
            .limit(80)
            .toArray(double[][]::new);
    List<String> near =
        IntStream.range(0, 80)
            .boxed()
            .flatMap(
                i ->
                    IntStream.range(i + 1, 80)
                        .filter(
                            j ->
                                Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1])
                                    < 1.5)
                        .mapToObj(j -> i + " " + j))
            .toList();
    assertThat(CellList.pairs(points, 1.5))
        .extracting(pair -> pair[0] + " " + pair[1])
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(near);
  }

  @Test
  void anAgentLearnsToSteerMoreDiscsThanItTrainedOn() {
    Agent agent = Agent.create(Discs.MODEL, NetworkConfig.defaults().withLayers(1));
    new Ppo(PpoConfig.builder().discount(0.9).build())
        .train(agent, () -> new Discs(2), Budget.steps(12_000));
    assertThat(Evaluation.run(agent, () -> new Discs(8), 10, 0).mean())
        .isGreaterThan(0.7 * Evaluation.run(Policy.noop(), () -> new Discs(8), 10, 0).mean());
  }
}
