package io.relata.compiler.internal.interpret;

import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Program;
import io.relata.compiler.shared.text.Position;
import io.relata.model.OverflowException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Runs rules by walking them. It is slow, and says where a failure happened. */
public final class Interpreter implements Program {
  private final Instance instance;
  private final Rules rules;
  private final List<Formula> conditions;

  public Interpreter(Instance instance, Rules rules) {
    this.instance = instance;
    this.rules = rules;
    conditions = rules.conditions();
  }

  @Override
  public double step(Frame frame) {
    Evaluator evaluator = new Evaluator(instance, frame);
    for (Cpf cpf : rules.cpfs()) {
      int offset = instance.layout().offset(cpf.fluent(), cpf.primed());
      evaluator.forEach(
          cpf.parameters(),
          () -> {
            int index = (int) evaluator.index(cpf.parameters());
            frame.cells()[offset + index] =
                evaluate(
                    evaluator,
                    cpf.formula(),
                    () -> instance.layout().name(cpf.fluent(), cpf.primed(), index));
            return true;
          });
    }
    return Type.REAL.decode(evaluate(evaluator, rules.reward(), () -> "the reward"));
  }

  @Override
  public boolean holds(int condition, Frame frame) {
    return evaluate(new Evaluator(instance, frame), conditions.get(condition), () -> "a condition")
        != 0;
  }

  private static long evaluate(Evaluator evaluator, Formula formula, Supplier<String> target) {
    try {
      return evaluator.evaluate(formula.expr());
    } catch (EvaluationFailure e) {
      Position place = Objects.requireNonNullElse(evaluator.failedAt(), formula.position());
      String cause = "in " + target.get() + ", " + e.getMessage();
      throw e.isOverflow() ? new OverflowException(place.describe(cause)) : place.error(cause);
    }
  }
}
