package io.relata.compiler.internal.compile;

import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.Type.LONG_TYPE;
import static org.objectweb.asm.Type.getType;

import com.google.common.collect.MoreCollectors;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.text.Limits;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * One static method being written: it takes the cells, the frame and some variables. On the stack,
 * an integer is a long, a real a double, and anything else an int.
 */
final class Routine {
  private final Assembly assembly;
  private final Instance instance;
  private final Method method;
  private final GeneratorAdapter code;
  private final List<Variable> parameters;
  private final int[] locals = new int[Limits.VARIABLES];

  Routine(Assembly assembly, Instance instance, Type result, List<Variable> parameters) {
    this.assembly = assembly;
    this.instance = instance;
    this.parameters = parameters;
    Type[] arguments = new Type[2 + parameters.size()];
    Arrays.fill(arguments, INT_TYPE);
    arguments[0] = getType(long[].class);
    arguments[1] = getType(Frame.class);
    method = new Method(assembly.newMethodName(), result, arguments);
    code = assembly.begin(Opcodes.ACC_STATIC, method);
    for (int i = 0; i < parameters.size(); i++) {
      locals[parameters.get(i).slot()] = 2 + i;
    }
  }

  static Type stackType(Expr expr) {
    return expr.type().isReal() ? DOUBLE_TYPE : expr.type().isInt() ? LONG_TYPE : INT_TYPE;
  }

  GeneratorAdapter code() {
    return code;
  }

  Instance instance() {
    return instance;
  }

  /** Returns what is on the stack, and ends the method. */
  Method end() {
    Assembly.end(code);
    return method;
  }

  /** Calls a new method that takes some variables, and lets {@code body} write it. */
  void callNew(Type result, List<Variable> variables, Consumer<Routine> body) {
    Routine callee = new Routine(assembly, instance, result, variables);
    body.accept(callee);
    pushCells();
    pushFrame();
    callee.parameters.forEach(this::pushVariable);
    code.invokeStatic(Assembly.SELF, callee.end());
  }

  void pushCells() {
    code.loadArg(0);
  }

  void pushFrame() {
    code.loadArg(1);
  }

  void pushVariable(Variable variable) {
    int local = locals[variable.slot()];
    if (local < 2 + parameters.size()) {
      code.loadArg(local);
    } else {
      code.loadLocal(local);
    }
  }

  <T> void pushConstant(Class<T> type, T constant) {
    assembly.pushConstant(code, type, constant);
  }

  /** Pops a value into a new local, and returns that. */
  int store(Type type) {
    int local = code.newLocal(type);
    code.storeLocal(local);
    return local;
  }

  /** Pops an int as a variable's value from here on. */
  void bind(Variable variable) {
    locals[variable.slot()] = store(INT_TYPE);
  }

  /** Calls the one public method of this name. */
  void call(Class<?> owner, String name) {
    java.lang.reflect.Method target =
        Arrays.stream(owner.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .collect(MoreCollectors.onlyElement());
    if (Modifier.isStatic(target.getModifiers())) {
      code.invokeStatic(getType(owner), Method.getMethod(target));
    } else if (owner.isInterface()) {
      code.invokeInterface(getType(owner), Method.getMethod(target));
    } else {
      code.invokeVirtual(getType(owner), Method.getMethod(target));
    }
  }

  /** Turns the value on the stack into the long that a cell holds. */
  void toBits(Type type) {
    if (type.equals(DOUBLE_TYPE)) {
      call(Double.class, "doubleToRawLongBits");
    } else {
      code.cast(type, LONG_TYPE);
    }
  }

  void fromBits(Type type) {
    if (type.equals(DOUBLE_TYPE)) {
      call(Double.class, "longBitsToDouble");
    } else {
      code.cast(LONG_TYPE, type);
    }
  }

  /**
   * Loops over every binding, the last variable fastest. Afterwards the variables are as before.
   */
  void forEach(List<Variable> variables, Runnable body) {
    if (variables.isEmpty()) {
      body.run();
      return;
    }
    Variable variable = variables.get(0);
    int outer = locals[variable.slot()];
    code.push(0);
    bind(variable);
    count(
        locals[variable.slot()],
        () -> code.push(instance.layout().size(variable.type())),
        () -> forEach(variables.subList(1, variables.size()), body));
    locals[variable.slot()] = outer;
  }

  /** Runs the body while a local, which then grows by 1, is below what {@code end} pushes. */
  void count(int counter, Runnable end, Runnable body) {
    Label test = code.mark();
    Label done = code.newLabel();
    code.loadLocal(counter);
    end.run();
    code.ifICmp(GeneratorAdapter.GE, done);
    body.run();
    code.iinc(counter, 1);
    code.goTo(test);
    code.mark(done);
  }
}
