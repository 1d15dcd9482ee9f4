package io.relata.experiment;

import io.relata.experiment.internal.process.Caller;
import io.relata.experiment.internal.process.Children;
import io.relata.experiment.internal.process.Peers;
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
  private transient @Nullable Peers peers;

  /**
   * The command is run by the system's shell, and the timeout holds for each answer. With the
   * command {@code -}, all episodes are played on standard input and output, with no timeout.
   */
  public ProcessProblem(String command, Duration timeout) {
    this.command = command;
    this.timeout = timeout;
  }

  @Override
  public synchronized Environment newEnvironment(String instance) {
    if (peers == null) {
      peers =
          command.equals("-") ? new Caller(System.in, System.out) : new Children(command, timeout);
    }
    return peers.newEnvironment(instance);
  }

  /** Ends the processes. */
  @Override
  public synchronized void close() {
    if (peers != null) {
      peers.close();
      peers = null;
    }
  }
}
