package io.relata.gnn.shared.weights;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Parameter;
import ai.djl.training.initializer.Initializer;

/** Marks a weight matrix that starts uniform, with variance {@code gain^2 / columns}. */
public record Gain(double gain) implements Initializer {
  /** A weight of the given shape with this initial scale. */
  public Parameter weight(String name, long rows, long columns) {
    return Parameter.builder()
        .setName(name)
        .setType(Parameter.Type.WEIGHT)
        .optShape(new Shape(rows, columns))
        .optInitializer(this)
        .build();
  }

  float bound(Shape shape) {
    return (float) (gain * Math.sqrt(3.0 / shape.tail()));
  }

  @Override
  public NDArray initialize(NDManager manager, Shape shape, DataType dataType) {
    return manager.randomUniform(-bound(shape), bound(shape), shape, dataType);
  }
}
