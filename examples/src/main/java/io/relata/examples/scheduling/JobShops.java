package io.relata.examples.scheduling;

import static java.util.Objects.requireNonNull;

import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Metric;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;

/** An instance is a size such as {@code 15x10}, for random shops, or a file. */
public record JobShops() implements Problem {
  @Override
  public Environment newEnvironment(String instance) {
    return new JobShop(Shop.named(instance));
  }

  @Override
  public Map<String, Policy> baselines() {
    return Map.of("most-work", (observation, random) -> mostWork(observation));
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.ofLastFact("makespan"));
  }

  /** Of the jobs that can start soonest, the one with the most work left. */
  private static Action mostWork(Observation observation) {
    State facts = observation.facts();
    ToDoubleBiFunction<String, String> number =
        (predicate, job) -> requireNonNull(facts.get(Grounding.of(predicate, job))).asDouble();
    return Action.of(
        "start",
        observation.instance().objects("job").stream()
            .filter(job -> facts.holds("competes", job))
            .min(
                Comparator.<String>comparingDouble(job -> number.applyAsDouble("wait", job))
                    .thenComparingDouble(job -> -number.applyAsDouble("work", job)))
            .orElseThrow());
  }

  /** Takes an agent file, an instance, the seconds to search for, and a file for the chart. */
  public static void main(String[] arguments) throws IOException {
    JobShop shop = new JobShop(Shop.named(arguments[1]));
    try (Agent agent = Agent.load(Path.of(arguments[0]))) {
      Planner.of(SearchBudget.milliseconds(1000 * Double.parseDouble(arguments[2])))
          .withAgent(agent)
          .best(1, () -> new JobShops().newEnvironment(arguments[1]), 0)
          .get(0)
          .playIn(shop);
    }
    System.out.println("makespan " + shop.schedule().makespan());
    shop.schedule().ganttChart().save(Path.of(arguments[3]));
  }
}
