package io.relata.analysis;

import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import io.relata.analysis.internal.symbolic.Iteration;
import io.relata.analysis.internal.symbolic.SymbolicStep;
import io.relata.model.State;
import io.relata.rddl.RddlInstance;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** The exact return from every state, with the whole horizon left. */
public final class ValueFunction {
  final RddlInstance instance;
  final SymbolicStep step;
  private final Iteration iteration;

  ValueFunction(RddlInstance instance, SymbolicStep step, Iteration iteration) {
    this.instance = instance;
    this.step = step;
    this.iteration = iteration;
  }

  /** From the instance's initial state. */
  public double atStart() {
    return at(instance.internals().instance().initialCells());
  }

  /**
   * From a state. A boolean that is left out is false, and any other fluent has its default. It is
   * NaN where an evaluated policy may come to take an illegal action.
   */
  public double at(State state) {
    return at(cells(state));
  }

  /** The steps left from which on the function stays the same, if that is before the horizon. */
  public OptionalInt settledAt() {
    return iteration.settledAt();
  }

  /** One thread may use them at a time. */
  public Cases cases() {
    return new Cases(step, iteration.value(), false);
  }

  double at(long[] cells) {
    IntFunction<Polynomial> point = step.variables.point(cells);
    Node leaf = iteration.value().at(point);
    return leaf == Node.NONE ? Double.NaN : Rationals.toDouble(leaf.value().map(point).constant());
  }

  long[] cells(State state) {
    long[] cells = instance.internals().instance().initialCells().clone();
    instance.internals().bridge().writeObserved(instance.groundedModel().index(state), cells);
    return cells;
  }
}
