package io.relata.engine.shared;

import org.slf4j.LoggerFactory;

/** DJL logs through SLF4J, which prints three warnings where a program has no provider for it. */
public final class Logging {
  private static final String VERBOSITY = "slf4j.internal.verbosity";

  private Logging() {}

  /**
   * Starts SLF4J without them. It must come before DJL's first logger. A program with a provider is
   * left alone.
   */
  public static synchronized void startQuietly() {
    if (System.getProperty(VERBOSITY) == null
        && LoggerFactory.class
                .getClassLoader()
                .getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider")
            == null) {
      System.setProperty(VERBOSITY, "ERROR");
      LoggerFactory.getILoggerFactory();
    }
  }
}
