package io.relata.analysis.internal.symbolic;

import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * How one cell gets its value.
 *
 * @param chances of each value of a discrete cell; none for a number
 */
record Rule(int cell, SymbolicOutcome outcome, List<Node> chances) {
  static Rule of(int cell, SymbolicOutcome outcome, Variables variables, Algebra algebra) {
    return new Rule(
        cell,
        outcome,
        IntStream.range(0, variables.outcomes(variables.type(cell)))
            .mapToObj(
                value ->
                    outcome.average(
                        algebra.equal(outcome.value(), algebra.diagrams.constant(value)), algebra))
            .toList());
  }

  /** The mean of a diagram over this cell, in terms of what the rule reads. */
  Node regress(Node diagram, Algebra algebra) {
    if (!chances.isEmpty() || !diagram.reads(cell)) {
      return SymbolicOutcome.sumOut(diagram, cell, chances, algebra);
    }
    return outcome.average(
        algebra.tidy(algebra.substitute(diagram, cell, outcome.value())), algebra);
  }

  /** With a function applied to each of its diagrams. */
  Rule map(UnaryOperator<Node> function) {
    UnaryOperator<List<Node>> all = nodes -> nodes.stream().map(function).toList();
    return new Rule(
        cell,
        new SymbolicOutcome(
            function.apply(outcome.value()),
            outcome.firstDraw(),
            outcome.draws().stream().map(all).toList()),
        all.apply(chances));
  }
}
