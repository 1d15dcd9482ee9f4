package io.relata.analysis.internal.cases;

import io.relata.compiler.shared.text.Limits;

/** Counts what a solution costs, and stops one that outgrows the limits. */
public final class Work {
  public static final int MOST_NODES = 5_000;
  public static final long MOST_STEPS = 5_000_000;
  private static final int STEPS_OF_A_PROGRAM = 10;

  private long steps;

  /** Its message says which limit was passed. */
  public static final class Outgrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Outgrown(String message) {
      super(message);
    }
  }

  void step() {
    if (++steps > MOST_STEPS) {
      throw new Outgrown(
          "the work passes the limit of " + Limits.count(MOST_STEPS) + " steps on diagrams");
    }
  }

  void linearProgram() {
    steps += STEPS_OF_A_PROGRAM;
  }

  /** Starts a new task, which has the whole limit. */
  public void restart() {
    steps = 0;
  }

  /** The same diagram, if it is within the limit. */
  public static Node checked(Node diagram) {
    if (diagram.nodes().size() > MOST_NODES) {
      throw new Outgrown("a diagram passes the limit of " + Limits.count(MOST_NODES) + " nodes");
    }
    return diagram;
  }
}
