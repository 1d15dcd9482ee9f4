package io.relata.analysis.internal.symbolic;

import com.google.common.base.Suppliers;
import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Work;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Works back from the horizon, until the start is reached or the value no longer changes. */
public final class Iteration {
  private static final int MOST_BACKUPS = 1000;

  private final SymbolicStep step;
  private final List<Backup> backups = new ArrayList<>();
  private Node value;
  private int steps;
  private boolean hasSettled;

  private Iteration(SymbolicStep step) {
    this.step = step;
    value = step.algebra.zero;
  }

  /**
   * Value iteration.
   *
   * @throws BadInputException with the horizon that was reached, at a limit
   */
  public static Iteration optimal(SymbolicStep step, int horizon, double discount) {
    Iteration iteration = new Iteration(step);
    Supplier<List<JointAction>> options = Suppliers.memoize(() -> JointActions.of(step));
    return iteration.run(
        horizon,
        value -> {
          Backup backup = new Backup(step, options.get(), step.later(value, discount));
          iteration.backups.add(backup);
          return backup.value();
        });
  }

  /** The same for a policy, as rules for some actions. It has no value where it is illegal. */
  public static Iteration following(
      SymbolicStep step, List<Cpf> policy, int horizon, double discount) {
    Supplier<JointAction> option = Suppliers.memoize(() -> follow(step, policy));
    return new Iteration(step)
        .run(horizon, value -> option.get().worth(step.later(value, discount), step.algebra));
  }

  private static JointAction follow(SymbolicStep step, List<Cpf> policy) {
    Algebra algebra = step.algebra;
    List<Rule> rules = step.rules(policy);
    Map<Integer, Polynomial> usual = new TreeMap<>();
    step.variables.of(Fluent.Kind.ACTION).forEach(cell -> usual.put(cell, step.usual(cell)));
    Node changed = algebra.zero;
    for (Rule rule : rules) {
      usual.remove(rule.cell());
      int outcomes = rule.chances().size();
      Node action =
          outcomes > 0
              ? algebra.discrete(rule.cell(), outcomes)
              : algebra.diagrams.leaf(Polynomial.variable(rule.cell()));
      if (rules.size() > step.instance.terms().maxNondefActions()) {
        changed =
            Work.checked(
                algebra.plus(
                    changed,
                    algebra.minus(
                        algebra.one,
                        algebra.equal(action, algebra.diagrams.leaf(step.usual(rule.cell()))))));
      }
    }
    Node few =
        algebra.exceeds(
            algebra.diagrams.constant(step.instance.terms().maxNondefActions()), changed, false);
    JointAction rest = JointAction.of(step, algebra.times(step.legal(), few), usual, List.of());
    rules.addAll(rest.transition());
    return new JointAction(usual, List.of(), rest.legal(), rest.reward(), rules);
  }

  private Iteration run(int horizon, UnaryOperator<Node> backup) {
    step.algebra.diagrams.work.restart();
    try {
      while (steps < horizon && !hasSettled) {
        if (steps == MOST_BACKUPS) {
          throw new Work.Outgrown(
              "the value still changes at the limit of " + Limits.count(MOST_BACKUPS) + " steps");
        }
        Node next = backup.apply(value);
        hasSettled = step.algebra.same(value, next);
        value = next;
        steps++;
      }
    } catch (Work.Outgrown e) {
      throw tooLarge(step.instance.terms().name(), e, steps);
    }
    return this;
  }

  /** Says how far it came. */
  public static BadInputException tooLarge(String instance, Work.Outgrown cause, int steps) {
    return new BadInputException(
        "instance "
            + instance
            + " is too large for a symbolic solution: "
            + cause.getMessage()
            + ". It reached the horizon "
            + steps);
  }

  public Node value() {
    return value;
  }

  /** The steps left from which on the value is the same, if that was seen. */
  public OptionalInt settledAt() {
    return hasSettled ? OptionalInt.of(steps - 1) : OptionalInt.empty();
  }

  /** Of an optimal iteration. Beyond the steps that it made, the last one holds. */
  public Backup backup(int stepsLeft) {
    return backups.get(Math.min(stepsLeft, backups.size()) - 1);
  }
}
