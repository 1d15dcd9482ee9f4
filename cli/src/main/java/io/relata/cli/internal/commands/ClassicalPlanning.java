package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Planned;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.data.shared.JsonText;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code relata plan} for a task with a goal. */
final class ClassicalPlanning {
  // For starting the JVM, and for replaying and writing the plan.
  private static final double SPARE_SECONDS = 1.5;

  private ClassicalPlanning() {}

  /** The seconds count from the start, which is a {@link System#nanoTime}. */
  static void print(
      ClassicalPlanner planner,
      PddlProblem problem,
      long start,
      double seconds,
      Path out,
      Console console)
      throws IOException {
    double left = Math.max(seconds / 2, seconds - SPARE_SECONDS - 1.5 * since(start));
    List<String> proofs = new ArrayList<>();
    Optional<Planned> found =
        planner.plan(problem, Duration.ofNanos((long) (1e9 * left)), proofs::add);
    ObjectNode json = JsonText.object().put("solved", found.isPresent());
    String text =
        String.format(
            Locale.ROOT, "No plan was found in %.1f s, though there may be one.", since(start));
    for (String proof : proofs) {
      json.put("unsolvable", true).put("reason", proof);
      text = "There is no plan: " + proof + ".";
    }
    if (found.isPresent()) {
      PddlPlan plan = found.get().plan();
      AtomicFiles.write(out, plan.toString());
      String method = JsonText.name(found.get().method());
      json.put("cost", Table.number(plan.cost()))
          .put("length", plan.length())
          .put("method", method);
      text =
          String.format(
              Locale.ROOT,
              "A plan of %,d steps and cost %s, by %s in %.1f s, is in %s",
              plan.length(),
              Table.number(plan.cost()).toPlainString(),
              method,
              since(start),
              out);
    }
    console.result(json.put("seconds", since(start)), text);
  }

  private static double since(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
