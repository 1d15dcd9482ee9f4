package io.relata.examples;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Learner;
import io.relata.rl.Tasks;

/** Trains a recurrent agent on small networks, and then defends one that is twice as large. */
public final class TrainNetworkDefence {
  private TrainNetworkDefence() {}

  public static void main(String[] arguments) {
    long steps = arguments.length > 0 ? Long.parseLong(arguments[0]) : 200_000;
    try (Agent agent = Agent.create(NetworkDefence.MODEL, NetworkConfig.defaults())) {
      Learner.auto(agent.model())
          .train(
              agent,
              Tasks.generated(random -> new NetworkDefence(random.nextInt(4, 11))),
              Budget.steps(steps));
      System.out.println("agent:  " + Evaluation.run(agent, () -> new NetworkDefence(20), 100, 1));
      System.out.println(
          "no-op:  " + Evaluation.run(Policy.noop(), () -> new NetworkDefence(20), 100, 1));
      System.out.println(
          "random: " + Evaluation.run(Policy.random(), () -> new NetworkDefence(20), 100, 1));
    }
  }
}
