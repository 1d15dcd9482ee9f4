package io.relata.examples.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.nn.core.Linear;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.Links;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;

/**
 * Graph attention with several heads (Brody, Alon and Yahav, 2022). In each head, a slot weighs its
 * facts by {@code softmax(a . leakyRelu(W fact + U object))}.
 */
public final class GatV2 implements LayerProvider {
  // The width must be a multiple.
  private static final int HEADS = 4;

  @Override
  public String name() {
    return "gatv2";
  }

  @Override
  public Layer create(NetworkConfig config, int positions) {
    return Rounds.around(config, positions, new ToObjects(config.width(), positions));
  }

  private static final class ToObjects extends Layer {
    private final int width;
    private final int positions;
    private final Block keys;
    private final Block queries;
    private final Block output;
    private final Parameter attention;

    ToObjects(int width, int positions) {
      this.width = width;
      this.positions = positions;
      keys = addChildBlock("keys", Linear.builder().setUnits(width).build());
      queries =
          addChildBlock("queries", Linear.builder().setUnits((long) positions * width).build());
      output = addChildBlock("output", Linear.builder().setUnits(width).build());
      attention =
          addParameter(
              Parameter.builder()
                  .setName("attention")
                  .setType(Parameter.Type.WEIGHT)
                  .optShape(new Shape(HEADS, width / HEADS))
                  .build());
    }

    @Override
    public Nodes apply(Forward forward, Nodes nodes) {
      Links links = forward.topology().factsToSlots();
      Links toSlots = links.fromLinks();
      Shape heads = new Shape(-1, HEADS, width / HEADS);
      NDArray facts =
          links.gather(forward.apply(keys, nodes.facts()).reshape(heads)); // [links, heads, each]
      NDArray slots =
          toSlots
              .reversed(links.linkCount())
              .gather(forward.apply(queries, nodes.objects()).reshape(heads));
      NDArray scores =
          Activation.leakyRelu(facts.add(slots), 0.2f)
              .mul(forward.value(attention))
              .sum(new int[] {2}, true); // [links, heads, 1]
      NDArray heard =
          Aggregation.SUM
              .over(toSlots, facts.mul(links.softmax(scores)))
              .reshape(-1, (long) positions * width);
      NDArray change = forward.apply(output, heard.concat(nodes.objects(), 1));
      return nodes.withObjects(nodes.objects().add(Activation.elu(change, 1)));
    }
  }
}
