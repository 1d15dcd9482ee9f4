package io.relata.policy.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.data.GraphBatch;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Links;
import io.relata.gnn.Nodes;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.model.internal.SingleActions;
import java.util.List;

/**
 * Scores each legal option jointly from its predicate, its arguments and the graph: {@code w .
 * relu(U_predicate graph + b_predicate + sum over positions i of W_predicate,i argument_i)}.
 */
final class ActionHead extends Head {
  private final int width;
  // By predicate index. Kind 0 is the no-op; a slot is one position of one action predicate.
  private final int[] kinds;
  private final int[] firstSlots;
  private final int kindCount;
  private final int slotCount;
  private final Dense arguments;
  private final Dense graph;
  private final Dense score;

  ActionHead(BaseModel model, int width) {
    this.width = width;
    kinds = new int[model.predicates().size()];
    firstSlots = new int[kinds.length];
    int nextKind = 1;
    int nextSlot = 0;
    for (int p = 0; p < kinds.length; p++) {
      if (model.predicates().get(p).role() == Predicate.Role.ACTION) {
        kinds[p] = nextKind++;
        firstSlots[p] = nextSlot;
        nextSlot += model.predicates().get(p).arity();
      }
    }
    kindCount = nextKind;
    slotCount = Math.max(1, nextSlot);
    arguments = addChildBlock("arguments", Dense.unbiased(width, slotCount * width, 0.7));
    graph = addChildBlock("graph", Dense.of(width, kindCount * width, 0.35));
    // Nearly uniform at first.
    score = addChildBlock("score", Dense.unbiased(width, 1, 0.05));
  }

  /** The logits of every input's options, one input after another. */
  NDArray logits(Forward forward, Nodes nodes, GraphBatch batch, List<Input> inputs) {
    Links.Builder fromGraph = Links.builder();
    Links.Builder fromObjects = Links.builder();
    for (int g = 0; g < inputs.size(); g++) {
      FactTable actions = inputs.get(g).graph().instance().groundActions();
      for (int row : inputs.get(g).options()) {
        boolean noop = row == SingleActions.NOOP;
        fromGraph.add(g * kindCount + (noop ? 0 : kinds[actions.predicate(row)])).endTarget();
        for (int position = 0; !noop && position < actions.arity(row); position++) {
          int object = batch.firstObject(g) + actions.argument(row, position);
          fromObjects.add(object * slotCount + firstSlots[actions.predicate(row)] + position);
        }
        fromObjects.endTarget();
      }
    }
    NDArray byKind =
        forward.apply(graph, nodes.graphs()).reshape((long) inputs.size() * kindCount, width);
    NDArray bySlot =
        forward
            .apply(arguments, nodes.objects())
            .reshape((long) batch.objectCount() * slotCount, width);
    NDArray hidden =
        fromGraph
            .build()
            .gather(byKind)
            .add(Aggregation.SUM.over(fromObjects.build(), bySlot)); // [options, width]
    return forward.apply(score, Activation.relu(hidden)); // [options, 1]
  }
}
