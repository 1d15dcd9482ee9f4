package io.relata.compiler.shared;

import com.google.common.base.Suppliers;
import io.relata.compiler.internal.compile.ProgramCompiler;
import io.relata.compiler.internal.derive.Derivative;
import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.internal.interpret.Interpreter;
import io.relata.compiler.internal.interpret.Witness;
import io.relata.compiler.internal.optimise.Cost;
import io.relata.compiler.internal.optimise.Folder;
import io.relata.compiler.internal.optimise.RuleOptimiser;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.step.Bridge;
import io.relata.compiler.shared.step.DrawSource;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Program;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Dynamics;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One instance's typed rules, optimised for its constants, and all that is made from them. This is
 * what a reader hands to simulators and analyses. Immutable; the costly parts are made when first
 * asked for.
 */
public final class InstanceRules {
  private static final double READABLE_COST = 1e7;
  private static final int INTERPRETED_RUNS = 3000;

  private final Instance instance;
  private final Rules rules;
  private final Bridge bridge;
  private final Supplier<Program> program;
  private final Supplier<Program> goalDistance;
  private final Supplier<Preconditions> preconditions;
  private final Supplier<IdleActions> idleActions;
  private final Supplier<Supplier<Dynamics>> dynamics = lazily(this::derive);

  /** Evaluates a formula of the rules for one binding of its parameters. */
  public interface Evaluation {
    /** The value, in the form of a cell. */
    long of(Expr expr, List<Expr.Variable> parameters, int[] arguments);
  }

  /** The model is {@link Bridge#model} of the instance's domain. */
  public InstanceRules(Instance instance, BaseModel model) {
    this.instance = instance;
    rules = RuleOptimiser.optimise(instance);
    bridge = new Bridge(instance, model);
    program = Suppliers.memoize(() -> ProgramCompiler.compile(instance, rules));
    goalDistance =
        lazily(
            () ->
                ProgramCompiler.compile(
                    instance,
                    new Rules(
                        List.of(),
                        new Formula(
                            GoalDistance.of(rules.reward().expr()), rules.reward().position()),
                        List.of(),
                        List.of(),
                        List.of())));
    preconditions =
        lazily(() -> new Preconditions(instance, rules.preconditions(), bridge.grounded()));
    idleActions = lazily(() -> new IdleActions(instance, rules, bridge.grounded()));
  }

  // A refusal is kept too, since it may take seconds to reach.
  private Supplier<Dynamics> derive() {
    try {
      return new Derivative(
              instance,
              rules,
              bridge.grounded(),
              preconditions().fixed().constraints(),
              INTERPRETED_RUNS)
          ::newDynamics;
    } catch (BadInputException tooLarge) {
      return () -> {
        throw tooLarge;
      };
    }
  }

  private static <T> Supplier<T> lazily(Supplier<T> recursive) {
    return Suppliers.memoize(() -> Limits.withDeepStack(recursive));
  }

  /** The objects, the constants and the rules as written. */
  public Instance instance() {
    return instance;
  }

  /** The rules with the constants folded in, and with guards on their aggregations. */
  public Rules rules() {
    return rules;
  }

  /** Between cells and facts. */
  public Bridge bridge() {
    return bridge;
  }

  /** The rules as bytecode. */
  public Program program() {
    return program.get();
  }

  /**
   * Rules of this instance, interpreted. That is slow, and is what {@link #program} must agree
   * with.
   */
  public Program interpreter(Rules some) {
    return new Interpreter(instance, some);
  }

  /** How many of the reward's ground conditions a frame's state leaves unmet. */
  public double goalDistance(Frame frame) {
    return goalDistance.get().step(frame);
  }

  /**
   * The step on arrays, with its derivative.
   *
   * @throws BadInputException if it is too large to write out
   */
  public Dynamics newDynamics() {
    return dynamics.get().get();
  }

  public Preconditions preconditions() {
    return preconditions.get();
  }

  public IdleActions idleActions() {
    return idleActions.get();
  }

  /** A ground formula, simplified given the values of some of its parts. */
  public Expr fold(Expr ground, Map<Expr, Expr.Constant> known) {
    return new Folder(instance).foldAll(ground, known);
  }

  /** Evaluates on a frame's cells, with draws that the caller decides. */
  public Evaluation evaluation(Frame frame, DrawSource draws) {
    Evaluator evaluator = new Evaluator(instance, frame, draws);
    return (expr, parameters, arguments) -> {
      for (int i = 0; i < arguments.length; i++) {
        evaluator.bindings()[parameters.get(i).slot()] = arguments[i];
      }
      return evaluator.evaluate(expr);
    };
  }

  /**
   * The values in a frame that break the condition at this position of {@link Rules#conditions}.
   */
  public String witness(int condition, Frame frame) {
    return Limits.withDeepStack(() -> Witness.of(readable(condition), instance, frame));
  }

  /**
   * Which preconditions leave no action in a frame's state, each with its line and the values that
   * it reads.
   */
  public String deadEnd(Frame frame) {
    return Limits.withDeepStack(() -> new DeadEnd(this, frame).describe());
  }

  /** As written, a condition names its constants too, but may take long to evaluate. */
  Expr readable(int condition) {
    Expr written = instance.rules().conditions().get(condition).expr();
    return Cost.of(written, 1, instance.layout()) < READABLE_COST
        ? written
        : rules.conditions().get(condition).expr();
  }
}
