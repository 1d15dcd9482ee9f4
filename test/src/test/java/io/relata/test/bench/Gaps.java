package io.relata.test.bench;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.io.MoreFiles;
import com.google.common.math.Stats;
import io.relata.cli.internal.inputs.UserClasses;
import io.relata.experiment.Problem;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.TableFile;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * How far an agent's solutions lie above the best known, for a problem that pays minus their cost.
 * Takes the problem's class, the agent, a table of best values, a folder with a file for each of
 * its instances, and the seconds to search for in each, or 0 for the greedy agent.
 */
public final class Gaps {
  private Gaps() {}

  public static void main(String[] arguments) throws IOException {
    Problem problem = UserClasses.problem(arguments[0]);
    double seconds = Double.parseDouble(arguments[4]);
    Planner planner =
        Planner.of(
                seconds > 0
                    ? SearchBudget.milliseconds(1000 * seconds)
                    : SearchBudget.simulations(1))
            .withAgent(RunFolder.loadAgent(Path.of(arguments[1])));
    List<Path> files = MoreFiles.listFiles(Path.of(arguments[3]));
    TableFile table = new TableFile(Path.of(arguments[2]), "instance", "instance");
    String best = table.header().contains("optimum") ? "optimum" : "best_known";
    ListMultimap<String, Double> gaps = LinkedListMultimap.create();
    for (TableFile.Row row : table.read(row -> row)) {
      String name = Pattern.quote(row.name("instance")) + "\\D.*";
      Path file =
          Iterables.getOnlyElement(
              Iterables.filter(files, one -> one.getFileName().toString().matches(name)));
      double cost =
          -planner
              .best(1, () -> problem.newEnvironment(file.toString()), 0)
              .get(0)
              .discountedReturn();
      double gap = 100 * (cost / row.number(best) - 1);
      System.err.printf(Locale.ROOT, "%s %.0f %.2f%n", row.name("instance"), cost, gap);
      gaps.put("all", gap);
      if (table.header().contains("size")) {
        gaps.put(row.name("size"), gap);
      }
    }
    gaps.asMap()
        .forEach(
            (size, own) -> System.out.printf(Locale.ROOT, "%s %.2f%n", size, Stats.meanOf(own)));
  }
}
