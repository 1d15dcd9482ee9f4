package io.relata.examples.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.Dropout;
import ai.djl.nn.norm.LayerNorm;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.Links;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;

/**
 * Principal neighbourhood aggregation (Corso et al., 2020): the mean, maximum, minimum and
 * deviation of the facts, each as it is, and times and over the logarithm of their number.
 */
public final class Pna implements LayerProvider {

  @Override
  public String name() {
    return "pna";
  }

  @Override
  public Layer create(NetworkConfig config, int positions) {
    return Rounds.around(config, positions, new ToObjects(config.width(), positions));
  }

  private static final class ToObjects extends Layer {
    private final int positions;
    private final Block update;

    ToObjects(int width, int positions) {
      this.positions = positions;
      update =
          addChildBlock(
              "update",
              new SequentialBlock()
                  .add(Linear.builder().setUnits(width).build())
                  .add(LayerNorm.builder().build())
                  .add(Activation.geluBlock())
                  .add(Dropout.builder().optRate(0.05f).build())
                  .add(Linear.builder().setUnits(width).build()));
    }

    @Override
    public Nodes apply(Forward forward, Nodes nodes) {
      Links links = forward.topology().factsToSlots();
      NDArray facts = nodes.facts();
      NDArray mean = Aggregation.MEAN.over(links, facts); // [slots, width]
      NDArray variance = Aggregation.MEAN.over(links, facts.square()).sub(mean.square());
      NDArray all =
          NDArrays.concat(
              new NDList(
                  mean,
                  Aggregation.MAX.over(links, facts),
                  Aggregation.MAX.over(links, facts.neg()).neg(),
                  Activation.relu(variance).add(0.01).sqrt()),
              1);
      NDArray ones = facts.getManager().ones(new Shape(facts.size(0), 1));
      NDArray scale = Aggregation.SUM.over(links, ones).add(2).log(); // [slots, 1]
      NDArray heard = NDArrays.concat(new NDList(all, all.mul(scale), all.div(scale)), 1);
      NDArray inputs = heard.reshape(-1, positions * heard.size(1)).concat(nodes.objects(), 1);
      return nodes.withObjects(nodes.objects().add(forward.apply(update, inputs)));
    }
  }
}
