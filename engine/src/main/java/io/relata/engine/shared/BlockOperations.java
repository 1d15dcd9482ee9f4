package io.relata.engine.shared;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.internal.NDArrayEx;
import ai.djl.ndarray.types.Shape;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;

/**
 * What DJL's own blocks and activations call. A proxy, since it has few of that interface's fifty
 * methods.
 */
record BlockOperations(JvmArray array) implements InvocationHandler {
  static NDArrayEx of(JvmArray array) {
    return (NDArrayEx)
        Proxy.newProxyInstance(
            NDArrayEx.class.getClassLoader(),
            new Class<?>[] {NDArrayEx.class},
            new BlockOperations(array));
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.isDefault()) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    return switch (method.getName()) {
      case "getArray" -> array;
      case "linear" -> new NDList(array.linear((JvmArray) arguments[1], (JvmArray) arguments[2]));
      case "relu" -> array.relu();
      case "tanh" -> array.tanh();
      case "sigmoid" -> array.mul(0.5f).tanh().add(1).mul(0.5f);
      case "leakyRelu" ->
          array.mul((Float) arguments[0]).add(array.relu().mul(1 - (Float) arguments[0]));
      case "layerNorm" ->
          new NDList(
              Reductions.normalise(array, (Shape) arguments[1], (Float) arguments[4])
                  .mul((NDArray) arguments[2])
                  .add((NDArray) arguments[3]));
      case "concat" -> {
        JvmArray joined = array;
        for (NDArray next : (NDList) arguments[0]) {
          joined = Elementwise.sideBySide(joined, (JvmArray) next, (Integer) arguments[1]);
        }
        yield joined;
      }
      default -> throw Arena.lacks(method.getName());
    };
  }
}
