package io.relata.test.bench;

import io.relata.gnn.Compute;
import io.relata.model.Observation;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each number of computers in the arguments: the best time of a decision and of a round of
 * training on four steps, on one thread, and the heap that is still in use after them.
 */
public final class Scaling {
  private static final int COMPUTERS_DECIDED = 1_000_000;
  private static final int COMPUTERS_TRAINED = 300_000;

  private Scaling() {}

  public static void main(String[] arguments) {
    for (String argument : arguments) {
      int count = Integer.parseInt(argument);
      RddlInstance instance = Workloads.instance("computers " + count);
      Agent agent = Workloads.agent(instance);
      agent.computeOn(Compute.defaults().withThreads(1));
      Observation state = instance.newEnvironment().reset(0);
      double decision = fastest(COMPUTERS_DECIDED / count, () -> agent.act(state));
      long afterDecisions = heap();

      List<Double> ends = new ArrayList<>();
      Callback timer =
          new Callback() {
            @Override
            public void onUpdate(Metrics round) {
              ends.add(round.seconds());
            }

            @Override
            public boolean shouldStop() {
              return ends.size() >= Math.max(3, COMPUTERS_TRAINED / count);
            }
          };
      new Ppo(PpoConfig.builder().environments(2).rolloutSteps(2).epochs(1).build())
          .withCallback(timer)
          .train(agent, instance::newEnvironment, Budget.minutes(10));
      double round =
          IntStream.range(1, ends.size())
              .mapToDouble(i -> ends.get(i) - ends.get(i - 1))
              .min()
              .orElseThrow();
      System.out.printf(
          "%,d computers: a decision %.1f ms and %d MB, a round %.0f ms and %d MB%n",
          count, 1000 * decision, afterDecisions >> 20, 1000 * round, heap() >> 20);
    }
  }

  private static double fastest(int times, Runnable work) {
    long best = Long.MAX_VALUE;
    for (int i = 0; i < times; i++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, System.nanoTime() - start);
    }
    return best / 1e9;
  }

  private static long heap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
