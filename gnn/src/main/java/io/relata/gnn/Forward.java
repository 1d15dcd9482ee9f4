package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;

/** One forward pass: the batch's structure, and where the weights come from. */
public record Forward(Topology topology, ParameterStore parameters) {
  /** Applies a block that has one input and one output. */
  public NDArray apply(Block block, NDArray input) {
    if (block instanceof Dense dense) {
      return dense.apply(parameters, input);
    }
    // Never "training": PPO needs the function that it differentiates to be the one that acted.
    return block.forward(parameters, new NDList(input), false).singletonOrThrow();
  }

  /** A parameter's current value. */
  public NDArray value(Parameter parameter) {
    return parameters.getValue(parameter, parameters.getManager().getDevice(), false);
  }
}
