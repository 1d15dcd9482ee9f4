package io.relata.cli.internal.display;

import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** Turns Ctrl-C into a request to stop, and holds the JVM's exit until this is closed. */
public final class Interruption implements Callback, AutoCloseable {

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::holdExit);
  private volatile boolean requested;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void holdExit() {
    requested = true;
    if (!Uninterruptibles.awaitUninterruptibly(closed, PATIENCE)) {
      System.err.println(
          "relata: training did not stop in time; the run keeps its last saved agent");
    }
  }

  @Override
  public void onUpdate(Metrics metrics) {}

  @Override
  public boolean shouldStop() {
    return requested;
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      requested = true;
    }
  }
}
