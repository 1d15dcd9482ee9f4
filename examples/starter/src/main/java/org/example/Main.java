package org.example;

import io.relata.experiment.RunSettings;
import io.relata.experiment.TrainingRun;
import io.relata.rl.Budget;
import io.relata.wrappers.EnvironmentChecker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Checks the environment, trains on a few lamps with the project's own layer, and tests on more.
 */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(EnvironmentChecker.check(() -> new Lamps(4)));
    try (TrainingRun run =
        TrainingRun.builder("lamps", count -> new Lamps(Integer.parseInt(count)))
            .instances(List.of("4", "6"))
            .test(List.of("12"))
            .settings(
                RunSettings.defaults().with("network.layer", "mean").with("metrics", "idleShare"))
            .budget(Budget.steps(10_000))
            .resume(Path.of("run"))) {
      run.train().tests().forEach(System.out::println);
    }
  }
}
