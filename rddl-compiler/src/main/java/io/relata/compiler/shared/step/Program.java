package io.relata.compiler.shared.step;

import io.relata.compiler.shared.ir.Rules;

/** An instance's rules, ready to run on any {@link Frame}. */
public interface Program {
  /** Runs every CPF, and returns the reward. The state's own cells do not change. */
  double step(Frame frame);

  /** Evaluates the condition at this position of {@link Rules#conditions}. */
  boolean holds(int condition, Frame frame);
}
