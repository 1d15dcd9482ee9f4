package io.relata.examples;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Learner;
import io.relata.rl.Tasks;

/** Trains on small parties, and then hosts one that is four times as large. */
public final class TrainParty {
  private TrainParty() {}

  public static void main(String[] arguments) {
    long steps = arguments.length > 0 ? Long.parseLong(arguments[0]) : 100_000;
    try (Agent agent = Agent.create(Party.MODEL, NetworkConfig.defaults())) {
      Learner.auto(agent.model())
          .train(
              agent,
              Tasks.generated(random -> new Party(random.nextInt(6, 13))),
              Budget.steps(steps));
      System.out.println("agent:  " + Evaluation.run(agent, () -> new Party(48), 100, 1));
      System.out.println("random: " + Evaluation.run(Policy.random(), () -> new Party(48), 100, 1));
    }
  }
}
