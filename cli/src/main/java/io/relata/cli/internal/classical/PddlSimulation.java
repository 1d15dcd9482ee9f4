package io.relata.cli.internal.classical;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.Script;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Returns;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;

/** {@code relata simulate} for PDDL. */
public final class PddlSimulation {
  private PddlSimulation() {}

  /** The file is a plan, a JSON list, or a recording of episodes on this problem. */
  public static void print(
      PddlProblem problem, Path file, int episodes, long seed, Console console) {
    String text = TextFiles.readSource(file);
    List<Supplier<PddlPlan>> plays = new ArrayList<>();
    if (Script.isRecording(file)) {
      for (Script script : Script.ofRecording(file, problem.domain().model())) {
        long own = Seeds.ofEpisode(Objects.requireNonNull(script.recorded()).seed(), 0);
        plays.add(() -> problem.replay(script.actions(), own));
      }
    } else {
      List<Action> listed =
          text.stripLeading().startsWith("[")
              ? Script.ofList(file, problem.groundedModel()).actions()
              : null;
      for (int episode = 0; episode < episodes; episode++) {
        long own = Seeds.ofEpisode(seed, episode);
        plays.add(
            () ->
                listed != null
                    ? problem.replay(listed, own)
                    : problem.replay(TextFiles.name(file), text, own));
      }
    }
    long start = System.nanoTime();
    double[] returns = new double[plays.size()];
    long steps = 0;
    boolean goal = true;
    PddlPlan last = problem.replay(List.of(), Seeds.ofEpisode(seed, 0));
    ObjectNode json = JsonText.object().putPOJO("returns", returns);
    json.set("initial", FactsJson.write(last.finalState()));
    for (int i = 0; i < returns.length; i++) {
      last = plays.get(i).get();
      returns[i] = last.totalReward();
      steps += last.length();
      goal &= last.reachesGoal();
    }
    json.set("final", FactsJson.write(last.finalState()));
    console.result(
        json.put("goal", goal)
            .put("stepsPerSecond", steps * 1e9 / Math.max(1, System.nanoTime() - start)),
        String.format(
            Locale.ROOT,
            "return %s over %d episode(s); the goal is %s",
            Returns.of(returns),
            returns.length,
            goal ? "reached" : returns.length == 1 ? "not reached" : "not always reached"));
  }
}
