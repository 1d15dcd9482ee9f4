package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Parameter;
import ai.djl.nn.core.Linear;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;
import io.relata.engine.shared.JvmArray;
import io.relata.gnn.shared.weights.Gain;
import org.jspecify.annotations.Nullable;

/** {@code y = W x + b} for each row. Unlike DJL's {@link Linear}, it knows its size when made. */
public final class Dense extends AbstractBlock {
  private final Parameter weight;
  private final @Nullable Parameter bias;

  private Dense(int inputs, int outputs, double gain, boolean biased) {
    weight = addParameter(new Gain(gain).weight("weight", outputs, inputs));
    bias =
        biased
            ? addParameter(
                Parameter.builder()
                    .setName("bias")
                    .setType(Parameter.Type.BIAS)
                    .optShape(new Shape(outputs))
                    .build())
            : null;
  }

  /** A map whose outputs start at {@code gain} times the size of its inputs. */
  public static Dense of(int inputs, int outputs, double gain) {
    return new Dense(inputs, outputs, gain, true);
  }

  /** The same without a bias, for a term that is added to another. */
  public static Dense unbiased(int inputs, int outputs, double gain) {
    return new Dense(inputs, outputs, gain, false);
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> params) {
    return new NDList(apply(store, inputs.singletonOrThrow()));
  }

  NDArray apply(ParameterStore store, NDArray rows) {
    NDArray matrix = store.getValue(weight, rows.getDevice(), true);
    NDArray offset = store.getValue(bias, rows.getDevice(), true);
    // The same operation, without the lists and the proxy that DJL's way to it takes.
    return rows instanceof JvmArray jvm
        ? jvm.linear((JvmArray) matrix, (JvmArray) offset)
        : Linear.linear(rows, matrix, offset).singletonOrThrow();
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputShapes) {
    return new Shape[] {new Shape(inputShapes[0].head(), weight.getShape().head())};
  }
}
