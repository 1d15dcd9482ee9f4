package io.relata.test.bench;

import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/**
 * Plain PPO with fixed settings on five instances: the steps per second once the JVM is warm. Given
 * the names of layers, it compares the engines on each instead.
 */
public final class WorkloadW {
  private static final double WARM_UP_SECONDS = 15;
  private static final double MEASURED_SECONDS = 6;
  private static final List<String> INSTANCES =
      List.of(
          "SysAdmin_MDP_ippc2011 10",
          "SysAdmin_MDP_ippc2011 5",
          "Tamarisk_MDP_ippc2014 5",
          "Elevators_MDP_ippc2014 5",
          "SkillTeaching_MDP_ippc2014 5");

  private WorkloadW() {}

  public static void main(String[] arguments) {
    Compute one = Compute.defaults().withThreads(1);
    if (arguments.length > 0) {
      Arrays.stream(arguments).forEach(layer -> compareEngines(layer, one));
      return;
    }
    double[] speeds = new double[INSTANCES.size()];
    speeds[0] = measure(INSTANCES.get(0), one);
    double two = measure(INSTANCES.get(0), one.withThreads(2));
    IntStream.range(1, speeds.length).forEach(i -> speeds[i] = measure(INSTANCES.get(i), one));
    double pytorch = measure(INSTANCES.get(0), one.withEngine(EngineKind.PYTORCH));
    System.out.printf(
        "geometric mean: %,.0f%ntwo threads over one: %.2f%njvm over pytorch: %.1f%n",
        Math.exp(Arrays.stream(speeds).map(Math::log).average().orElseThrow()),
        two / speeds[0],
        speeds[0] / pytorch);
  }

  /** In shorter rollouts, since one round on PyTorch would take many seconds. */
  private static void compareEngines(String layer, Compute one) {
    double jvm = measure(INSTANCES.get(0), layer, 32, one.withEngine(EngineKind.JVM));
    double pytorch = measure(INSTANCES.get(0), layer, 32, one.withEngine(EngineKind.PYTORCH));
    System.out.printf("%s, jvm over pytorch: %.1f%n", layer, jvm / pytorch);
  }

  private static double measure(String name, Compute compute) {
    return measure(name, "basic", 128, compute);
  }

  private static double measure(String name, String layer, int rolloutSteps, Compute compute) {
    RddlInstance instance = Workloads.instance(name);
    List<Metrics> rounds = new CopyOnWriteArrayList<>();
    Callback timer =
        new Callback() {
          @Override
          public void onUpdate(Metrics metrics) {
            if (metrics.seconds() >= WARM_UP_SECONDS) {
              rounds.add(metrics);
            }
          }

          @Override
          public boolean shouldStop() {
            return rounds.size() > 2
                && rounds.get(rounds.size() - 1).seconds() - rounds.get(0).seconds()
                    >= MEASURED_SECONDS;
          }
        };
    try (Agent agent = Workloads.agent(instance, layer)) {
      agent.computeOn(compute);
      Metrics last =
          new Ppo(
                  PpoConfig.builder()
                      .environments(16)
                      .rolloutSteps(rolloutSteps)
                      .epochs(4)
                      .minibatchSize(256)
                      .targetKl(0)
                      .build())
              .withCallback(timer)
              .train(agent, instance::newEnvironment, Budget.minutes(5));
      double speed =
          (last.steps() - rounds.get(0).steps()) / (last.seconds() - rounds.get(0).seconds());
      System.out.printf(
          "%-30s %-8s %d thread(s) %,8.0f steps/s%n",
          name, agent.engine(), compute.threads(), speed);
      return speed;
    }
  }
}
