package io.relata.cli.internal.classical;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.display.Table;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.ResultJson;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.classical.ClassicalRun;
import io.relata.pddl.PddlProblem;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** {@code relata train} for PDDL without chance. */
public final class PddlTraining {
  private PddlTraining() {}

  /** Returns whether it finished. */
  public static boolean run(
      ClassicalRun run,
      RunFolder folder,
      boolean resume,
      Map<String, PddlProblem> tests,
      ClassicalRun.Opening opening,
      Console console)
      throws IOException {
    try (Interruption interruption = new Interruption();
        ProgressDisplay progress = new ProgressDisplay("imitating", console.messages())) {
      ClassicalRun.Result result =
          run.train(
              folder.path(),
              resume,
              tests,
              opening,
              progress.following(run.networkBudget()),
              interruption);
      console.say("The agent is in " + folder.agent() + ", and the report in " + folder.report());
      print(result, console);
      return result.finished();
    }
  }

  private static void print(ClassicalRun.Result result, Console console) {
    List<String> order = Lists.transform(result.planner().order(), JsonText::name);
    ObjectNode json =
        ResultJson.of(result.metrics()).put("seconds", result.seconds()).putPOJO("methods", order);
    Table table = new Table("test problem", "solved", "return");
    for (ClassicalRun.Test test : result.tests()) {
      json.withArrayProperty("test")
          .add(ResultJson.of(test.instance(), test.agent()).put("solved", test.solved()));
      table.add(
          test.instance(), test.solved() ? "yes" : "no", PddlPlanning.number(test.agent().mean()));
    }
    console.result(
        json,
        String.format(
            Locale.ROOT,
            "%s after %.0f s. The agent plans by %s.%s%s",
            result.finished() ? "Done" : "Interrupted",
            result.seconds(),
            String.join(", then ", order),
            result.finished() ? "" : " Continue with --resume.",
            result.tests().isEmpty() ? "" : "\n" + table));
  }
}
