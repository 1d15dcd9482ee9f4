package io.relata.compiler.internal.derive;

import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.getType;

import com.google.common.base.CaseFormat;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Turns a listing into bytecode without a loop or a jump. */
final class KernelCompiler {
  // Few enough that the JIT compiles a method, and inlines all that it calls.
  private static final int STEPS_IN_A_METHOD = 100;
  private static final int METHODS_IN_A_CLASS = 100;
  private static final Type SELF =
      Type.getObjectType(Type.getInternalName(KernelCompiler.class) + "Tape");
  private static final Type ARRAY = getType(double[].class);
  private static final Type[] ARGUMENTS = {getType(double[][].class), getType(Scratch.class)};

  /** Computes a node, or else stores an output. */
  private record Step(int node, Kernel.@Nullable Output output) {}

  private final Listing listing;
  private final Map<Integer, Integer> spills = new HashMap<>();

  private KernelCompiler(Listing listing) {
    this.listing = listing;
  }

  static Kernel.Part[] compile(Listing listing) {
    KernelCompiler compiler = new KernelCompiler(listing);
    List<List<Step>> methods = Lists.partition(compiler.steps(), STEPS_IN_A_METHOD);
    methods.forEach(compiler::findSpills);
    return Lists.partition(methods, METHODS_IN_A_CLASS).stream()
        .map(compiler::part)
        .toArray(Kernel.Part[]::new);
  }

  private boolean isLeaf(int node) {
    return listing.node(node).a() == Tape.NONE;
  }

  private int[] operands(Step step) {
    return step.output() != null ? new int[] {step.node()} : listing.node(step.node()).operands();
  }

  private List<Step> steps() {
    ListMultimap<Integer, Kernel.Output> outputs =
        Multimaps.index(listing.outputs(), Kernel.Output::node);
    List<Step> steps = new ArrayList<>();
    for (int node = 0; node < listing.size(); node++) {
      if (!isLeaf(node)) {
        steps.add(new Step(node, null));
      }
      outputs.get(node).forEach(output -> steps.add(new Step(output.node(), output)));
    }
    return steps;
  }

  private void findSpills(List<Step> method) {
    Set<Integer> own = new HashSet<>();
    for (Step step : method) {
      for (int operand : operands(step)) {
        if (!isLeaf(operand) && !own.contains(operand)) {
          spills.putIfAbsent(operand, spills.size());
        }
      }
      if (step.output() == null) {
        own.add(step.node());
      }
    }
  }

  private Kernel.Part part(List<List<Step>> methods) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        SELF.getInternalName(),
        null,
        "java/lang/Object",
        new String[] {Type.getInternalName(Kernel.Part.class)});
    Method constructor = Method.getMethod("void <init>()");
    GeneratorAdapter code = new GeneratorAdapter(0, constructor, null, null, writer);
    code.loadThis();
    code.invokeConstructor(getType(Object.class), constructor);
    end(code);
    GeneratorAdapter run =
        new GeneratorAdapter(
            Opcodes.ACC_PUBLIC, new Method("run", Type.VOID_TYPE, ARGUMENTS), null, null, writer);
    for (int i = 0; i < methods.size(); i++) {
      Method method = new Method("part" + i, Type.VOID_TYPE, ARGUMENTS);
      new Body(new GeneratorAdapter(Opcodes.ACC_STATIC, method, null, null, writer))
          .write(methods.get(i));
      run.loadArgs();
      run.invokeStatic(SELF, method);
    }
    end(run);
    try {
      return MethodHandles.lookup()
          .defineHiddenClass(writer.toByteArray(), true)
          .lookupClass()
          .asSubclass(Kernel.Part.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the compiled derivative cannot be loaded", e);
    }
  }

  private static void end(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }

  /** One method being written. */
  private final class Body {
    private final GeneratorAdapter code;
    private final Map<Port, Integer> arrays = new EnumMap<>(Port.class);
    private final Map<Integer, Integer> locals = new HashMap<>();

    Body(GeneratorAdapter code) {
      this.code = code;
    }

    void write(List<Step> steps) {
      for (Step step : steps) {
        Kernel.Output output = step.output();
        if (output != null) {
          store(output.port(), output.index(), step.node());
        } else {
          compute(step);
          keep(step.node());
          if (spills.containsKey(step.node())) {
            store(Port.SPILL, spills.get(step.node()), step.node());
          }
        }
      }
      end(code);
    }

    private void compute(Step step) {
      Tape.Node node = listing.node(step.node());
      int[] operands = operands(step);
      if (node.op() == Op.CALL) {
        code.loadArg(1);
      } else if (node.op() == Op.NOT) {
        code.push(1.0);
      }
      Arrays.stream(operands).forEach(this::push);
      switch (node.op()) {
        case ADD -> code.visitInsn(Opcodes.DADD);
        case SUBTRACT, NOT -> code.visitInsn(Opcodes.DSUB);
        case DIVIDE -> code.visitInsn(Opcodes.DDIV);
        case NEGATE -> code.visitInsn(Opcodes.DNEG);
        case AND -> code.visitInsn(Opcodes.DMUL);
        case CALL -> {
          code.push((int) node.number());
          code.invokeVirtual(
              getType(Scratch.class), Method.getMethod("double call(double, double, int)"));
        }
        default -> call(node.op(), operands.length);
      }
    }

    private void call(Op op, int arity) {
      code.invokeStatic(
          getType(op.compareTo(Op.ABS) >= 0 ? Math.class : Arithmetic.class),
          new Method(
              CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, op.name()),
              DOUBLE_TYPE,
              Collections.nCopies(arity, DOUBLE_TYPE).toArray(Type[]::new)));
    }

    private void keep(int node) {
      int local = code.newLocal(DOUBLE_TYPE);
      code.storeLocal(local);
      locals.put(node, local);
    }

    private void push(int index) {
      Tape.Node node = listing.node(index);
      Integer local = locals.get(index);
      if (local != null) {
        code.loadLocal(local);
      } else if (node.op() == Op.CONSTANT) {
        code.push(node.number());
      } else {
        pushPlace(
            node.port(), isLeaf(index) ? (int) node.number() : spills.getOrDefault(index, -1));
        code.arrayLoad(DOUBLE_TYPE);
        code.dup2();
        keep(index);
      }
    }

    private void store(Port port, int index, int node) {
      pushPlace(port, index);
      push(node);
      code.arrayStore(DOUBLE_TYPE);
    }

    private void pushPlace(Port port, int index) {
      code.loadLocal(
          arrays.computeIfAbsent(
              port,
              key -> {
                int local = code.newLocal(ARRAY);
                code.loadArg(0);
                code.push(port.index());
                code.arrayLoad(ARRAY);
                code.storeLocal(local);
                return local;
              }));
      code.push(index);
    }
  }
}
