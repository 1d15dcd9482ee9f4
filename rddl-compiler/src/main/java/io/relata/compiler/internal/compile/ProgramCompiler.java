package io.relata.compiler.internal.compile;

import static org.objectweb.asm.Type.BOOLEAN_TYPE;
import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.LONG_TYPE;
import static org.objectweb.asm.Type.VOID_TYPE;
import static org.objectweb.asm.Type.getType;

import io.relata.compiler.internal.interpret.Interpreter;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Program;
import io.relata.compiler.shared.text.Limits;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Compiles rules to a class whose loops are the rules' own. */
public final class ProgramCompiler {
  private final Assembly assembly = new Assembly();
  private final Instance instance;

  private ProgramCompiler(Instance instance) {
    this.instance = instance;
  }

  /** Rules that pass the limits of a class file are interpreted instead. */
  public static Program compile(Instance instance, Rules rules) {
    Program interpreter = new Interpreter(instance, rules);
    try {
      return new Locating(
          Limits.withDeepStack(() -> new ProgramCompiler(instance).program(rules)), interpreter);
    } catch (ClassTooLargeException | MethodTooLargeException e) {
      return interpreter;
    }
  }

  private Program program(Rules rules) {
    GeneratorAdapter step =
        assembly.begin(
            Opcodes.ACC_PUBLIC, Method.getMethod("double step(" + Frame.class.getName() + ")"));
    for (Cpf cpf : rules.cpfs()) {
      call(step, 0, assignment(cpf));
    }
    call(step, 0, value(rules.reward(), DOUBLE_TYPE));
    Assembly.end(step);

    GeneratorAdapter holds =
        assembly.begin(
            Opcodes.ACC_PUBLIC,
            Method.getMethod("boolean holds(int, " + Frame.class.getName() + ")"));
    List<Formula> conditions = rules.conditions();
    Label[] cases = Stream.generate(Label::new).limit(conditions.size() + 1L).toArray(Label[]::new);
    holds.loadArg(0);
    holds.visitTableSwitchInsn(0, conditions.size(), cases[conditions.size()], cases);
    for (int i = 0; i < conditions.size(); i++) {
      holds.mark(cases[i]);
      call(holds, 1, value(conditions.get(i), BOOLEAN_TYPE));
      holds.returnValue();
    }
    holds.mark(cases[conditions.size()]);
    holds.throwException(getType(IndexOutOfBoundsException.class), "no such condition");
    holds.endMethod();
    return assembly.define();
  }

  private static void call(GeneratorAdapter caller, int frameArgument, Method callee) {
    caller.loadArg(frameArgument);
    caller.invokeVirtual(getType(Frame.class), Method.getMethod("long[] cells()"));
    caller.loadArg(frameArgument);
    caller.invokeStatic(Assembly.SELF, callee);
  }

  private Method assignment(Cpf cpf) {
    Routine routine = new Routine(assembly, instance, VOID_TYPE, List.of());
    Values values = new Values(routine);
    routine.forEach(
        cpf.parameters(),
        () -> {
          routine.pushCells();
          values.pushCell(cpf.fluent(), cpf.primed(), cpf.parameters());
          values.push(cpf.formula().expr());
          routine.toBits(Routine.stackType(cpf.formula().expr()));
          routine.code().arrayStore(LONG_TYPE);
        });
    return routine.end();
  }

  private Method value(Formula formula, Type result) {
    Routine routine = new Routine(assembly, instance, result, List.of());
    new Values(routine).push(formula.expr());
    return routine.end();
  }

  /**
   * Compiled code keeps no places. Draws repeat exactly, so the interpreter finds the failure
   * again.
   */
  record Locating(Program compiled, Program interpreter) implements Program {
    @Override
    public double step(Frame frame) {
      try {
        return compiled.step(frame);
      } catch (EvaluationFailure e) {
        return interpreter.step(frame);
      }
    }

    @Override
    public boolean holds(int condition, Frame frame) {
      try {
        return compiled.holds(condition, frame);
      } catch (EvaluationFailure e) {
        return interpreter.holds(condition, frame);
      }
    }
  }
}
