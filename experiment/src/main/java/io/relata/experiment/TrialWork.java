package io.relata.experiment;

import io.relata.experiment.internal.sweep.Build;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** A trial's training and tests. Another build may run it, so it uses only documented members. */
record TrialWork(
    String name,
    Problem problem,
    List<String> instances,
    List<String> validation,
    RunSettings settings,
    long seed,
    Budget budget,
    EngineKind engine,
    String device,
    int threads)
    implements Build.Work {
  @Override
  public void run(
      Path folder, DoubleConsumer progress, BooleanSupplier stop, Consumer<String> notes)
      throws IOException {
    try (TrainingRun run =
        TrainingRun.builder(name, problem)
            .instances(instances)
            .test(validation)
            .settings(settings)
            .seed(seed)
            .budget(budget)
            .compute(new Compute(engine, device, threads))
            .messages(notes)
            .resume(folder)) {
      run.train(
          new Callback() {
            @Override
            public void onUpdate(Metrics metrics) {
              progress.accept(budget.progress(metrics.steps(), metrics.seconds()));
            }

            @Override
            public boolean shouldStop() {
              return stop.getAsBoolean();
            }
          });
    }
  }
}
