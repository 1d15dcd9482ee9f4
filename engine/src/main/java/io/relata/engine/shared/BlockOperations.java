package io.relata.engine.shared;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.internal.NDArrayEx;
import ai.djl.ndarray.types.Shape;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What DJL's own blocks and activations call. A proxy, since it has few of that interface's fifty
 * methods.
 */
record BlockOperations(JvmArray array) implements InvocationHandler {
  private static final float SELU_ALPHA = 1.6732632f;
  private static final float SELU_SCALE = 1.050701f;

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
      // DJL would make the number a tensor of its own type.
      Object[] floats = arguments == null ? new Object[0] : arguments.clone();
      Arrays.setAll(
          floats,
          i ->
              method.getParameterTypes()[i] == Number.class
                  ? (Object) ((Number) floats[i]).floatValue()
                  : floats[i]);
      return InvocationHandler.invokeDefault(proxy, method, floats);
    }
    return switch (method.getName()) {
      case "getArray" -> array;
      case "linear" -> new NDList(array.linear((JvmArray) arguments[1], (JvmArray) arguments[2]));
      case "relu" -> array.relu();
      case "tanh" -> array.tanh();
      case "sigmoid" -> UnaryOperations.sigmoid(array);
      case "leakyRelu" -> UnaryOperations.leakyRelu(array, (Float) arguments[0]);
      case "prelu" -> new NDList(positivePart().add(negativePart().mul((NDArray) arguments[1])));
      case "elu" -> elu((Float) arguments[0]);
      case "selu" -> elu(SELU_ALPHA).mul(SELU_SCALE);
      case "gelu" ->
          array.mul(Elementwise.affine((JvmArray) array.mul(Math.sqrt(0.5)).erf(), 0.5f, 0.5f));
      case "softPlus" ->
          UnaryOperations.map(
              array,
              x -> Math.max(x, 0) + Math.log(1 + Math.exp(-Math.abs(x))),
              (x, y) -> 1 / (1 + Math.exp(-x)));
      case "softSign" -> array.div(array.abs().add(1));
      case "dropout" ->
          new NDList(
              (Boolean) arguments[2]
                  ? array.mul(array.arena.dropoutMask(array.width, (Float) arguments[1]))
                  : array);
      case "layerNorm" ->
          new NDList(
              normalised((Shape) arguments[1], (Float) arguments[4])
                  .mul((NDArray) arguments[2])
                  .add((NDArray) arguments[3]));
      case "where" -> Elementwise.where((JvmArray) arguments[0], array, (JvmArray) arguments[1]);
      case "concat" ->
          Rearrangements.concat(with((NDList) arguments[0]).toList(), (Integer) arguments[1]);
      case "stack" ->
          Rearrangements.concat(
              with((NDList) arguments[0])
                  .map(part -> (JvmArray) part.expandDims((Integer) arguments[1]))
                  .toList(),
              (Integer) arguments[1]);
      default -> throw Arena.lacks(method.getName());
    };
  }

  private Stream<JvmArray> with(NDList others) {
    return Stream.concat(Stream.of(array), others.stream().map(JvmArray.class::cast));
  }

  private JvmArray negativePart() {
    return (JvmArray) array.sub(array.relu());
  }

  private NDArray elu(float alpha) {
    NDArray below = UnaryOperations.exp(negativePart(), -1);
    return (alpha == 1 ? below : below.mul(alpha)).add(positivePart());
  }

  /** Computed on its own: added to another tensor unseen, a tiny value would lose its slope. */
  private JvmArray positivePart() {
    return array.like(array.relu().storage());
  }

  private NDArray normalised(Shape over, float epsilon) {
    return Reductions.normalise((JvmArray) array.reshape(-1, over.size()), epsilon)
        .reshape(array.getShape());
  }
}
