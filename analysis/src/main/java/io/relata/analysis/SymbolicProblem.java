package io.relata.analysis;

import io.relata.analysis.internal.cases.Work;
import io.relata.analysis.internal.symbolic.Iteration;
import io.relata.analysis.internal.symbolic.SymbolicStep;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.BadInputException;
import io.relata.rddl.RddlInstance;
import io.relata.support.shared.Settings;
import java.util.List;
import java.util.function.Function;

/**
 * An RDDL instance to be solved exactly for all states at once, real ones included. It needs
 * piecewise linear rules and discrete noise; the reward may be quadratic. Immutable.
 */
public final class SymbolicProblem {
  private final RddlInstance instance;
  private final int horizon;
  private final double discount;

  private SymbolicProblem(RddlInstance instance, int horizon, double discount) {
    this.instance = instance;
    this.horizon = horizon;
    this.discount = discount;
  }

  /** With the instance's horizon, and returns that are not discounted. */
  public static SymbolicProblem of(RddlInstance instance) {
    return new SymbolicProblem(instance, instance.horizon().orElse(Integer.MAX_VALUE), 1);
  }

  /** With this many steps left. Its policy then looks no further ahead. */
  public SymbolicProblem withHorizon(int steps) {
    Settings.checkBetween("horizon", steps, 1, Integer.MAX_VALUE);
    return new SymbolicProblem(instance, steps, discount);
  }

  /** By the instance's own discount, which is what learners and search maximise. */
  public SymbolicProblem discounted() {
    return new SymbolicProblem(instance, horizon, instance.discount());
  }

  /**
   * Runs value iteration.
   *
   * @throws BadInputException with the line of what cannot be solved so, or with the horizon that
   *     was reached when a limit was passed
   */
  public SymbolicSolution solve() {
    return run(
        step ->
            new SymbolicSolution(
                instance, step, Iteration.optimal(step, horizon, discount), horizon));
  }

  /**
   * The exact value of a policy. Its text gives actions their values as CPFs would, such as {@code
   * order(?s) = max[0, 6 - stock(?s)];}, and may draw. An action that is left out keeps its
   * default.
   *
   * @param name what messages call the text
   * @throws BadInputException as {@link #solve} does, or if the text is not valid
   */
  public ValueFunction evaluate(String name, String policy) {
    List<Cpf> rules = instance.domain().policyRules(name, policy);
    return run(
        step ->
            new ValueFunction(instance, step, Iteration.following(step, rules, horizon, discount)));
  }

  private <T> T run(Function<SymbolicStep, T> work) {
    return Limits.withDeepStack(
        () -> {
          try {
            return work.apply(new SymbolicStep(instance.internals()));
          } catch (Work.Outgrown e) {
            throw Iteration.tooLarge(instance.name(), e, 0);
          }
        });
  }
}
