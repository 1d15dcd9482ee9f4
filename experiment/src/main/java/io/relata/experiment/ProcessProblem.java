package io.relata.experiment;

import io.relata.experiment.internal.process.Children;
import io.relata.experiment.internal.process.ProcessEnvironment;
import io.relata.model.Environment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Environments that run in other processes, and speak JSON lines. A process plays one episode at a
 * time, so one is started for each that is in progress.
 */
public final class ProcessProblem implements Problem, AutoCloseable {
  private static final long serialVersionUID = 1L;

  private final String command;
  private final Duration timeout;
  private transient @Nullable Children children;

  /** The command is run by the system's shell. The timeout holds for each answer. */
  public ProcessProblem(String command, Duration timeout) {
    this.command = command;
    this.timeout = timeout;
  }

  @Override
  public synchronized Environment newEnvironment(String instance) {
    if (children == null) {
      children = new Children(command, timeout);
    }
    return new ProcessEnvironment(children, instance);
  }

  /** Ends the processes. */
  @Override
  public synchronized void close() {
    if (children != null) {
      children.close();
      children = null;
    }
  }
}
