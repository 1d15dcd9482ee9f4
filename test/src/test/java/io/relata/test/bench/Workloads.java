package io.relata.test.bench;

import static java.util.stream.Collectors.joining;

import io.relata.gnn.NetworkConfig;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlRepository;
import io.relata.rl.Evaluation;
import io.relata.test.Corpus;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The instances that benchmarks run on: the corpus's, and larger ones for its domains. */
final class Workloads {
  private Workloads() {}

  /**
   * A domain's name and an instance's number, "grid" and a Wildfire's side, or "computers" and a
   * SysAdmin's size.
   */
  static RddlInstance instance(String name) {
    String[] words = name.split(" ");
    int number = Integer.parseInt(words[1]);
    if (words[0].equals("grid")) {
      return RddlDomain.load(domain("Wildfire_MDP_ippc2014")).parseInstance(name, grid(number));
    }
    if (words[0].equals("computers")) {
      return RddlDomain.load(domain("SysAdmin_MDP_ippc2011"))
          .parseInstance(name, computers(number));
    }
    Path file = domain(words[0]);
    return RddlDomain.load(file).instance(file.resolveSibling("instance" + number + ".rddl"));
  }

  static Path domain(String name) {
    return RddlRepository.open(Corpus.root()).domains().get(name);
  }

  /** Each cell has its eight neighbours; some are targets, and some burn. */
  private static String grid(int side) {
    StringBuilder constants = new StringBuilder();
    StringBuilder fires = new StringBuilder();
    for (int x = 0; x < side; x++) {
      for (int y = 0; y < side; y++) {
        for (int x2 = Math.max(0, x - 1); x2 <= Math.min(side - 1, x + 1); x2++) {
          for (int y2 = Math.max(0, y - 1); y2 <= Math.min(side - 1, y + 1); y2++) {
            constants.append(
                x2 == x && y2 == y ? "" : "NEIGHBOR(x%d,y%d,x%d,y%d);\n".formatted(x, y, x2, y2));
          }
        }
        constants.append((x + 3 * y) % 7 == 0 ? "TARGET(x%d,y%d);\n".formatted(x, y) : "");
        fires.append(x % 8 == 4 && y % 8 == 4 ? "burning(x%d,y%d);\n".formatted(x, y) : "");
      }
    }
    return "instance grid { objects { x_pos : {%s}; y_pos : {%s}; }; non-fluents { %s }; init-state { %s }; max-nondef-actions = 1; horizon = 40; discount = 1.0; }"
        .formatted(names("x", side), names("y", side), constants, fires);
  }

  private static String names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).collect(joining(","));
  }

  /** Each computer has links from three others. */
  private static String computers(int count) {
    RandomGenerator random = new SplittableRandom(0);
    String links =
        IntStream.range(0, 3 * count)
            .mapToObj(i -> "CONNECTED(c%d,c%d);".formatted(random.nextInt(count), i / 3))
            .collect(joining());
    return "instance many { objects { computer : {%s}; }; non-fluents { %s }; init-state { %s }; max-nondef-actions = 1; horizon = 40; discount = 1.0; }"
        .formatted(
            names("c", count), links, names("c", count).replaceAll("(c\\d+),?", "running($1);"));
  }

  /** The network of workload W. */
  static Agent agent(RddlInstance instance) {
    return agent(instance, "basic");
  }

  static Agent agent(RddlInstance instance, String layer) {
    BaseModel model = instance.domain().model();
    return Agent.create(
        model,
        NetworkConfig.defaults().withLayer(layer).withLayers(4).withWidth(16),
        new GraphConfig(Derivation.PLAIN, GraphPipeline.plainFilters(), List.of()),
        0);
  }

  /** States that a random policy passes through. */
  static List<Observation> states(RddlInstance instance, int count) {
    return LongStream.iterate(0, seed -> seed + 1)
        .boxed()
        .flatMap(
            seed ->
                Evaluation.record(Policy.random(), instance.newEnvironment(), seed)
                    .steps()
                    .stream())
        .map(Step::observation)
        .limit(count)
        .toList();
  }
}
