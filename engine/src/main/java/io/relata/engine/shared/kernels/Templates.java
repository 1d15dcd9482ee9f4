package io.relata.engine.shared.kernels;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;

/**
 * Makes copies of a class that differ in some constants, which HotSpot then folds into its code.
 */
final class Templates {
  private Templates() {}

  /** An object of a new copy of one of this package's classes. */
  static <T> T copy(String name, Class<T> type, int... constants) {
    try (InputStream code = requireNonNull(Templates.class.getResourceAsStream(name + ".class"))) {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(code.readAllBytes(), constants, true)
          .lookupClass()
          .asSubclass(type)
          .getDeclaredConstructor()
          .newInstance();
    } catch (IOException | ReflectiveOperationException e) {
      throw new LinkageError("cannot copy " + name, e);
    }
  }

  /** For a copy to call, with its own lookup. */
  static int constant(MethodHandles.Lookup own, int index) {
    try {
      return MethodHandles.classData(own, ConstantDescs.DEFAULT_NAME, int[].class)[index];
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read the constants of " + own, e);
    }
  }
}
