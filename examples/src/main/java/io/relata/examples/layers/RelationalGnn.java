package io.relata.examples.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.ObjectToGraph;
import io.relata.gnn.PredicateLayerProvider;
import io.relata.gnn.Topology;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The relational GNN of Ståhlberg, Bonet and Geffner (2022). Each predicate has an MLP from a
 * fact's arguments to a message for each of them, and an object takes the smooth maximum of its
 * messages. Here the MLP also sees the fact's own vector, which holds its value.
 */
public final class RelationalGnn implements PredicateLayerProvider {
  @Override
  public String name() {
    return "relational";
  }

  @Override
  public Layer create(NetworkConfig config, List<Integer> arities) {
    return new Messages(config.width(), arities);
  }

  private static Block mlp(int hidden, int outputs) {
    return new SequentialBlock()
        .add(Linear.builder().setUnits(hidden).build())
        .add(Activation.reluBlock())
        .add(Linear.builder().setUnits(outputs).build());
  }

  private static final class Messages extends Layer {
    private final int width;
    private final Map<Integer, Block> byPredicate = new TreeMap<>();
    private final Block update;
    private final Layer toGraph;

    Messages(int width, List<Integer> arities) {
      this.width = width;
      for (int predicate = 0; predicate < arities.size(); predicate++) {
        int size = arities.get(predicate) * width;
        if (size > 0) {
          byPredicate.put(predicate, addChildBlock("predicate", mlp(size, size)));
        }
      }
      update = addChildBlock("update", mlp(2 * width, width));
      toGraph = addChildBlock("graph", new ObjectToGraph(width));
    }

    @Override
    public Nodes apply(Forward forward, Nodes nodes) {
      Topology topology = forward.topology();
      NDList messages = new NDList(nodes.objects().get("0:0"));
      byPredicate.forEach(
          (predicate, mlp) -> {
            NDArray own = Aggregation.SUM.over(topology.factsOf(predicate), nodes.facts());
            if (!own.isEmpty()) {
              NDArray arguments =
                  topology
                      .argumentsOf(predicate)
                      .gather(nodes.objects())
                      .reshape(own.size(0), -1); // [facts, arity * width]
              messages.add(forward.apply(mlp, arguments.concat(own, 1)).reshape(-1, width));
            }
          });
      NDArray heard =
          Aggregation.SMOOTH_MAX.over(topology.argumentsToObjects(), NDArrays.concat(messages));
      NDArray graph = topology.graphsToObjects().gather(nodes.graphs());
      NDArray change =
          forward.apply(update, NDArrays.concat(new NDList(nodes.objects(), heard, graph), 1));
      return toGraph.apply(forward, nodes.withObjects(nodes.objects().add(change)));
    }
  }
}
