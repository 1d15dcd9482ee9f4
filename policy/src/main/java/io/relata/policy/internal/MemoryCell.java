package io.relata.policy.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;

/**
 * Memory for one sort of node. It is added to the node before the layers, and gated after them:
 * {@code memory += sigmoid(G node - 1) * (tanh(C node) - memory)}.
 */
final class MemoryCell extends Head {
  private final Dense read;
  private final Dense gate;
  private final Dense candidate;

  MemoryCell(int width) {
    read = addChildBlock("read", Dense.unbiased(width, width, 1));
    gate = addChildBlock("gate", Dense.of(width, width, 0.3));
    candidate = addChildBlock("candidate", Dense.of(width, width, 0.7));
  }

  NDArray recall(Forward forward, NDArray nodes, NDArray memory) {
    return nodes.add(forward.apply(read, memory));
  }

  NDArray store(Forward forward, NDArray nodes, NDArray memory) {
    // The gate starts mostly shut, so that early gradients reach back many steps.
    NDArray share = Activation.sigmoid(forward.apply(gate, nodes).sub(1));
    return memory.add(share.mul(Activation.tanh(forward.apply(candidate, nodes)).sub(memory)));
  }
}
