package io.relata.test.bench;

import static java.util.stream.Collectors.joining;

import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlRepository;
import io.relata.test.Corpus;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** The instances that benchmarks run on: the corpus's, and larger ones for its domains. */
final class Workloads {
  private Workloads() {}

  /** A domain's name and an instance's number, or "grid" and the side of a Wildfire. */
  static RddlInstance instance(String name) {
    String[] words = name.split(" ");
    int number = Integer.parseInt(words[1]);
    if (words[0].equals("grid")) {
      return RddlDomain.load(domain("Wildfire_MDP_ippc2014")).parseInstance(name, grid(number));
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
}
