package io.relata.cli.internal.classical;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.Optimum;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.data.shared.JsonText;
import io.relata.pddl.PddlProblem;
import java.util.Locale;
import java.util.Map;

/** {@code relata solve} for PDDL. */
public final class PddlSolving {
  private PddlSolving() {}

  public static void print(Map<String, PddlProblem> problems, Console console) {
    ObjectNode json = JsonText.object();
    Table table = new Table("problem", "states", "optimal return");
    problems.forEach(
        (name, problem) -> {
          Optimum optimum = Optimum.of(problem);
          ObjectNode result =
              json.withArrayProperty("results")
                  .addObject()
                  .put("instance", name)
                  .put("optimalReturn", optimum.optimalReturn())
                  .put("states", optimum.states());
          optimum
              .plan()
              .ifPresent(plan -> result.put("optimalCost", PddlPlanning.number(plan.cost())));
          String shown = String.format(Locale.ROOT, "%.6f", optimum.optimalReturn());
          if (optimum.cutAtSteps().isPresent()) {
            result.put("cutAtSteps", optimum.cutAtSteps().getAsInt());
            shown +=
                " (cut at " + result.get("cutAtSteps") + " steps, since its rewards never end)";
          }
          table.add(name, optimum.states(), shown);
        });
    console.result(json, table.toString());
  }
}
