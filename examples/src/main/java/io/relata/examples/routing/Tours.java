package io.relata.examples.routing;

import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Metric;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** An instance is a number of random cities, or a TSPLIB file. */
public record Tours() implements Problem {
  @Override
  public Environment newEnvironment(String instance) {
    return new Salesman(Cities.named(instance));
  }

  @Override
  public Map<String, Policy> baselines() {
    return Map.of("farthest", (observation, random) -> farthest(observation));
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.ofLastFact("length"));
  }

  /** The city that is farthest from the tour. */
  private static Action farthest(Observation observation) {
    return observation.facts().entrySet().stream()
        .filter(fact -> fact.getKey().predicate().equals("gap"))
        .max(Comparator.comparingDouble(fact -> fact.getValue().asDouble()))
        .map(fact -> Action.of("insert", fact.getKey().arguments().get(0)))
        .orElseThrow();
  }

  /** Takes an agent file, an instance, the seconds to search for, and a file for the picture. */
  public static void main(String[] arguments) throws IOException {
    Salesman salesman = new Salesman(Cities.named(arguments[1]));
    try (Agent agent = Agent.load(Path.of(arguments[0]))) {
      Planner.of(SearchBudget.milliseconds(1000 * Double.parseDouble(arguments[2])))
          .withAgent(agent)
          .best(1, () -> new Tours().newEnvironment(arguments[1]), 0)
          .get(0)
          .playIn(salesman);
    }
    System.out.println("length " + salesman.length());
    salesman.picture().save(Path.of(arguments[3]));
  }
}
