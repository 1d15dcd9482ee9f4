package io.relata.analysis.internal.symbolic;

import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import io.relata.analysis.internal.cases.Work;
import io.relata.compiler.shared.Grounder;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One step of an instance, as diagrams. */
public final class SymbolicStep {
  static final String REFUSED = "no symbolic solution: ";

  public final Algebra algebra;
  public final Variables variables;
  final Instance instance;
  final List<Node> preconditions;

  /** Whether no termination holds in a state, and no invariant is broken. */
  final Node goesOn;

  /** Its value is the mean over its own draws. */
  final Node reward;

  /** In the order of evaluation. */
  final List<Rule> transition;

  private final Node valid;
  private final InstanceRules rules;
  private final Grounder grounder;
  private @Nullable Position notLinear;

  /**
   * @throws BadInputException with the line, if a rule cannot be written as a diagram
   */
  public SymbolicStep(InstanceRules rules) {
    this.rules = rules;
    instance = rules.instance();
    variables = new Variables(instance);
    algebra = new Algebra(cell -> variables.type(cell).isInt());
    grounder = new Grounder(instance);
    if (instance.domain().isPartiallyObserved()) {
      throw instance
          .domain()
          .fluents(Fluent.Kind.OBSERVED)
          .get(0)
          .position()
          .error(REFUSED + "the problem is partially observed");
    }
    Rules typed = rules.rules();
    transition = rules(typed.cpfs());
    SymbolicOutcome earned = outcomes(typed.reward(), List.of()).get(0);
    reward = earned.average(earned.value(), algebra);
    preconditions = conditions(typed.preconditions());
    valid = conditions(typed.invariants()).stream().reduce(algebra.one, algebra::times);
    goesOn =
        algebra.times(
            valid,
            conditions(typed.terminations()).stream()
                .map(ends -> algebra.minus(algebra.one, ends))
                .reduce(algebra.one, algebra::times));
  }

  List<Rule> rules(List<Cpf> cpfs) {
    List<Rule> all = new ArrayList<>();
    for (Cpf cpf : cpfs) {
      int cell = instance.layout().offset(cpf.fluent(), cpf.primed());
      for (SymbolicOutcome outcome : outcomes(cpf.formula(), cpf.parameters())) {
        all.add(Rule.of(cell++, outcome, variables, algebra));
      }
    }
    return all;
  }

  private List<Node> conditions(List<Formula> formulas) {
    List<Node> all = new ArrayList<>();
    for (Formula formula : formulas) {
      SymbolicOutcome truth = outcomes(formula, List.of()).get(0);
      if (!truth.draws().isEmpty()) {
        throw formula.position().error(REFUSED + "this condition draws a random number");
      }
      all.add(truth.value());
    }
    return all;
  }

  private List<SymbolicOutcome> outcomes(Formula formula, List<Expr.Variable> parameters) {
    List<SymbolicOutcome> outcomes = new ArrayList<>();
    grounder.forEach(
        formula,
        parameters,
        ground -> {
          SymbolicOutcome outcome =
              Translator.translate(ground, formula.position(), rules, variables, algebra);
          boolean bends =
              outcome.value().nodes().stream()
                      .anyMatch(
                          node ->
                              !node.isSwitch()
                                  && (node.isLeaf() ? node.value() : node.test().form()).degree()
                                      > 1)
                  || outcome.draws().stream()
                      .flatMap(List::stream)
                      .flatMap(chance -> chance.nodes().stream())
                      .anyMatch(node -> node.isLeaf() && !node.value().isConstant());
          notLinear = notLinear == null && bends ? formula.position() : notLinear;
          outcomes.add(outcome);
        });
    return outcomes;
  }

  /** The first formula that is not piecewise linear, if there is one. */
  Optional<Position> notLinear() {
    return Optional.ofNullable(notLinear);
  }

  /** A leaf for the states that break an invariant, which no other diagram has. */
  public Node invalid() {
    return algebra.diagrams.leaf(new Node.Leaf(Polynomial.ZERO, Map.of(-1, Polynomial.ZERO)));
  }

  /** With {@link #invalid} in such states, if that is within the limits. */
  public Node whereValid(Node diagram) {
    algebra.diagrams.work.restart();
    try {
      return valid == algebra.one
          ? diagram
          : Limits.withDeepStack(() -> algebra.tidy(algebra.choose(valid, diagram, invalid())));
    } catch (Work.Outgrown e) {
      return diagram;
    }
  }

  /** An action's default. */
  Polynomial usual(int cell) {
    return Polynomial.of(
        Rationals.intended(variables.type(cell).decode(instance.initialCells()[cell])));
  }

  /** With a cell at one value. */
  Node fix(Node diagram, int cell, Polynomial value) {
    return variables.outcomes(variables.type(cell)) > 0
        ? algebra.fix(diagram, cell, value.constant().intValue())
        : algebra.substitute(diagram, cell, algebra.diagrams.leaf(value));
  }

  Node legal() {
    return preconditions.stream().reduce(algebra.one, algebra::times);
  }

  /** What a value function is worth a step earlier, in terms of the next state. */
  Node later(Node value, double discount) {
    Node later =
        algebra.shift(algebra.choose(goesOn, value, algebra.zero), instance.layout().nextState());
    return algebra.times(algebra.diagrams.leaf(Polynomial.of(Rationals.intended(discount))), later);
  }
}
