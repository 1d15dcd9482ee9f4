package io.relata.cli.internal.commands;

/** What a command returns to the shell, besides 0 for done. */
public final class ExitCodes {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  private ExitCodes() {}
}
