package io.relata.experiment.internal.process;

import io.relata.model.Environment;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The processes of one command, each of which plays one episode at a time. */
public final class Children extends Peers {
  private final String command;
  private final Duration timeout;
  private final Queue<Child> all = new ConcurrentLinkedQueue<>();

  public Children(String command, Duration timeout) {
    this.command = command;
    this.timeout = timeout;
  }

  @Override
  public Environment newEnvironment(String instance) {
    return new ProcessEnvironment(this, instance);
  }

  @Override
  Peer newPeer(String instance) {
    Child child = new Child(command, timeout, instance);
    all.add(child);
    return child;
  }

  @Override
  public void close() {
    all.forEach(Child::askToEnd);
    long deadline = System.nanoTime() + Duration.ofSeconds(2).toNanos();
    all.forEach(child -> child.end(Duration.ofNanos(Math.max(0, deadline - System.nanoTime()))));
  }
}
