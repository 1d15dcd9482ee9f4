package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Prelu;
import ai.djl.nn.norm.Dropout;
import ai.djl.training.ParameterStore;
import io.relata.gnn.shared.weights.PassStore;

/** One forward pass: the batch's structure, and where the weights come from. */
public record Forward(Topology topology, ParameterStore parameters) {
  /**
   * Whether a learner is collecting or updating. In one round, a layer must compute the same in
   * both, since PPO compares their probabilities.
   */
  public boolean isTraining() {
    return parameters instanceof PassStore store && store.isTraining();
  }

  /** Applies a block that has one input and one output. */
  public NDArray apply(Block block, NDArray input) {
    return block instanceof Dense dense
        ? dense.apply(parameters, input)
        : applyToAll(block, new NDList(input)).singletonOrThrow();
  }

  /** Applies any block. One that has no shapes yet takes them from its first inputs. */
  public NDList applyToAll(Block block, NDList inputs) {
    // Taken apart, so that no engine is started just to find a lambda's shapes.
    if (block.getClass() == SequentialBlock.class
        && !((SequentialBlock) block).isReturnIntermediate()) {
      NDList outputs = inputs;
      for (Block step : block.getChildren().values()) {
        outputs = applyToAll(step, outputs);
      }
      return outputs;
    }
    if (block instanceof Dropout dropout
        && parameters instanceof PassStore store
        && store.isTraining()) {
      return new NDList(store.drop(dropout, inputs.singletonOrThrow()));
    }
    // PyTorch's engine lacks it.
    if (block instanceof Prelu) {
      NDArray positive = Activation.relu(inputs.singletonOrThrow());
      return new NDList(
          positive.add(
              inputs.head().sub(positive).mul(value(block.getDirectParameters().valueAt(0)))));
    }
    return block.forward(parameters, inputs, isTraining());
  }

  /** A parameter's current value. */
  public NDArray value(Parameter parameter) {
    return parameters.getValue(parameter, parameters.getManager().getDevice(), false);
  }
}
