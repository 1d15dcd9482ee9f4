package io.relata.cli;

import io.relata.policy.Agent;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes a run's metrics as they come, and its agent now and then. */
final class RunRecorder implements Callback {
  private static final double SAVE_SECONDS = 30;

  private final RunFolder run;
  private final Agent agent;
  private final Interruption interruption;
  private double savedAt;

  RunRecorder(RunFolder run, Agent agent, Interruption interruption) {
    this.run = run;
    this.agent = agent;
    this.interruption = interruption;
  }

  @Override
  public void onUpdate(Metrics metrics) {
    try {
      run.append(metrics);
      if (metrics.seconds() - savedAt >= SAVE_SECONDS) {
        agent.save(run.agent());
        savedAt = metrics.seconds();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean shouldStop() {
    return interruption.isRequested();
  }
}
