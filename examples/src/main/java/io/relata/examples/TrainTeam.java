package io.relata.examples;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.rl.Budget;
import io.relata.rl.CoachConfig;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.Returns;
import io.relata.wrappers.Derivation;

/**
 * Trains a local policy on 8 discs of mixed materials, and then steers 200. The argument is the
 * steps.
 */
public final class TrainTeam {
  private TrainTeam() {}

  public static void main(String[] arguments) {
    NetworkConfig twoLinks = NetworkConfig.defaults().withLayers(2).withWidth(32);
    GraphConfig local = GraphConfig.defaults(Discs.MIXED_MODEL).withKind(Derivation.LOCAL);
    try (Agent team = Agent.create(Discs.MIXED_MODEL, twoLinks, local, 0)) {
      new Ppo(PpoConfig.builder().discount(0.9).build())
          .withCoach(CoachConfig.defaults())
          .train(
              team,
              () -> Discs.mixed(8),
              Budget.steps(arguments.length > 0 ? Long.parseLong(arguments[0]) : 400_000));
      System.out.println("team:            " + score(team));
      System.out.println("potential field: " + score(TrainDiscs.tunedScript(() -> Discs.mixed(8))));
      System.out.println("no-op:           " + score(Policy.noop()));
    }
  }

  private static Returns score(Policy policy) {
    return Evaluation.run(policy, () -> Discs.mixed(200), 20, 1);
  }
}
