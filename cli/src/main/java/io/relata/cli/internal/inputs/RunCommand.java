package io.relata.cli.internal.inputs;

import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** The command line that repeats a run. It is kept in the run's {@code command.json}. */
public final class RunCommand {
  // The run's own settings stand in for those that were given. A tracker's address may hold a
  // password.
  private static final Set<String> LEFT_OUT = Set.of("--out", "--config", "--set", "--mlflow");

  private RunCommand() {}

  public static void write(List<String> arguments, RunFolder run) throws IOException {
    List<String> words = new ArrayList<>(List.of("relata"));
    Iterator<String> rest = arguments.iterator();
    List<String> parameters = new ArrayList<>();
    while (rest.hasNext()) {
      String word = rest.next();
      if (word.equals("--")) {
        parameters.add(word);
        rest.forEachRemaining(parameters::add);
      } else if (LEFT_OUT.contains(word)) {
        rest.next();
      } else if (!word.equals("--resume") && !LEFT_OUT.contains(word.replaceFirst("(?s)=.*", ""))) {
        words.add(word);
      }
    }
    words.addAll(List.of("--config", run.config().toString()));
    words.addAll(parameters);
    RunFolder.write(
        run.command(), JsonText.object().set("words", JsonText.mapper().valueToTree(words)));
  }
}
