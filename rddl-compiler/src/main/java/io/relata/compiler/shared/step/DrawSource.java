package io.relata.compiler.shared.step;

import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Distribution;

/** Decides what an {@link Evaluator}'s draws give, in place of the sampler. */
public interface DrawSource {
  /** The same key is the same draw. */
  double draw(Distribution distribution, long key, double first, double second);

  /**
   * For a random array function, given its first input. It returns the whole result, which must be
   * one number.
   */
  double draw(ArrayFunction function, long key, double[] weights);
}
