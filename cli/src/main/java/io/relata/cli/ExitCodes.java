package io.relata.cli;

/** What a command returns to the shell, besides 0 for done. */
final class ExitCodes {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  private ExitCodes() {}
}
