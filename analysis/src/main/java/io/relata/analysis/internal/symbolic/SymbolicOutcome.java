package io.relata.analysis.internal.symbolic;

import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Work;
import java.util.List;

/**
 * A formula's value, which may switch on draws of its own.
 *
 * @param firstDraw the variable of the first draw
 * @param draws the chance of each value of each draw, which may depend on earlier draws
 */
record SymbolicOutcome(Node value, int firstDraw, List<List<Node>> draws) {
  /** The mean of a diagram over these draws. */
  Node average(Node diagram, Algebra algebra) {
    Node mean = diagram;
    for (int draw = draws.size() - 1; draw >= 0; draw--) {
      mean = sumOut(mean, firstDraw + draw, draws.get(draw), algebra);
    }
    return mean;
  }

  /** The mean of a diagram over one discrete variable. */
  static Node sumOut(Node diagram, int variable, List<Node> chances, Algebra algebra) {
    if (!diagram.reads(variable)) {
      return diagram;
    }
    Node sum = algebra.zero;
    for (int value = 0; value < chances.size(); value++) {
      sum =
          Work.checked(
              algebra.plus(
                  sum, algebra.times(chances.get(value), algebra.fix(diagram, variable, value))));
    }
    return algebra.tidy(sum);
  }
}
