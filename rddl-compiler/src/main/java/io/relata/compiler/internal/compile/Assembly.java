package io.relata.compiler.internal.compile;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Type.getType;

import io.relata.compiler.shared.step.Program;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A hidden class being written. Its tables are static final fields, so that the JIT sees them. */
final class Assembly {
  static final Type SELF = Type.getObjectType(Type.getInternalName(Assembly.class) + "Rules");

  private static final Type OBJECT = getType(Object.class);

  private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final List<Object> constants = new ArrayList<>();
  private final List<Type> constantTypes = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> constantIndices = new IdentityHashMap<>();
  private int methodCount;

  Assembly() {
    writer.visit(
        Opcodes.V17,
        ACC_PUBLIC | ACC_FINAL,
        SELF.getInternalName(),
        null,
        OBJECT.getInternalName(),
        new String[] {Type.getInternalName(Program.class)});
    Method constructor = Method.getMethod("void <init>()");
    GeneratorAdapter code = begin(ACC_PUBLIC, constructor);
    code.loadThis();
    code.invokeConstructor(OBJECT, constructor);
    end(code);
  }

  GeneratorAdapter begin(int access, Method method) {
    return new GeneratorAdapter(access, method, null, null, writer);
  }

  static void end(GeneratorAdapter code) {
    code.returnValue();
    code.endMethod();
  }

  String newMethodName() {
    return "part" + methodCount++;
  }

  <T> void pushConstant(GeneratorAdapter code, Class<T> type, T constant) {
    int index = constantIndices.computeIfAbsent(constant, key -> constants.size());
    if (index == constants.size()) {
      constants.add(constant);
      constantTypes.add(getType(type));
    }
    code.getStatic(SELF, "constant" + index, getType(type));
  }

  /** Loads the class. It is unloaded again once the program is no longer used. */
  Program define() {
    GeneratorAdapter code = begin(ACC_STATIC, Method.getMethod("void <clinit>()"));
    code.invokeStatic(
        getType(MethodHandles.class), new Method("lookup", getType(Lookup.class), new Type[0]));
    code.push(ConstantDescs.DEFAULT_NAME);
    code.push(getType(Object[].class));
    code.invokeStatic(
        getType(MethodHandles.class),
        new Method(
            "classData",
            OBJECT,
            new Type[] {getType(Lookup.class), getType(String.class), getType(Class.class)}));
    code.checkCast(getType(Object[].class));
    for (int index = 0; index < constants.size(); index++) {
      Type type = constantTypes.get(index);
      writer.visitField(
          ACC_STATIC | ACC_FINAL, "constant" + index, type.getDescriptor(), null, null);
      code.dup();
      code.push(index);
      code.arrayLoad(OBJECT);
      code.checkCast(type);
      code.putStatic(SELF, "constant" + index, type);
    }
    end(code);
    try {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(writer.toByteArray(), constants.toArray(), true)
          .lookupClass()
          .asSubclass(Program.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the compiled rules cannot be loaded", e);
    }
  }
}
