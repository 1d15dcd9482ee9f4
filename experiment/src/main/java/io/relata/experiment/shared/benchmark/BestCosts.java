package io.relata.experiment.shared.benchmark;

import io.relata.experiment.shared.TableFile;
import io.relata.model.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A table of test problems in the order in which they are tried, with their best known costs. */
final class BestCosts {
  private BestCosts() {}

  record Row(String domain, String split, String problem, double cost) {
    String name() {
      return split + "-" + problem;
    }
  }

  /** By domain. */
  static Map<String, List<Row>> read(Path file) {
    return new TableFile(file, "best_known_cost", "domain, split, problem and best_known_cost")
            .read(
                row ->
                    new Row(
                        name(row, "domain"),
                        name(row, "split"),
                        name(row, "problem"),
                        row.number("best_known_cost")))
            .stream()
            .collect(Collectors.groupingBy(Row::domain, LinkedHashMap::new, Collectors.toList()));
  }

  /** It becomes part of a path. */
  private static String name(TableFile.Row row, String column) {
    String name = row.name(column);
    if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]*")) {
      throw new BadInputException(
          column + " is '" + name + "', but must be the plain name of a file");
    }
    return name;
  }
}
