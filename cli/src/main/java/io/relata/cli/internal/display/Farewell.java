package io.relata.cli.internal.display;

import com.google.common.util.concurrent.Uninterruptibles;

/** Says something if Ctrl-C ends the JVM between {@link #arm} and {@link #close}. */
public final class Farewell implements AutoCloseable {
  private final Thread hook;

  public Farewell(Console console, String message) {
    hook = new Thread(() -> console.say(System.lineSeparator() + message));
  }

  public void arm() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      Uninterruptibles.joinUninterruptibly(hook);
    }
  }
}
