package io.relata.examples.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.core.Linear;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;

/**
 * A gated recurrent unit as the update (Li et al., 2016): the sum of the facts is its input, and
 * the object its state.
 */
public final class GruUpdate implements LayerProvider {

  @Override
  public String name() {
    return "gru";
  }

  @Override
  public Layer create(NetworkConfig config, int positions) {
    return Rounds.around(config, positions, new ToObjects(config.width(), positions));
  }

  private static final class ToObjects extends Layer {
    private final int positions;
    private final Block ofInput;
    private final Block ofState;

    ToObjects(int width, int positions) {
      this.positions = positions;
      ofInput = addChildBlock("input", Linear.builder().setUnits(3L * width).build());
      ofState = addChildBlock("state", Linear.builder().setUnits(3L * width).build());
    }

    @Override
    public Nodes apply(Forward forward, Nodes nodes) {
      NDArray state = nodes.objects();
      NDArray heard =
          Aggregation.SUM.over(forward.topology().factsToSlots(), nodes.facts()); // [slots, width]
      NDList input =
          forward.apply(ofInput, heard.reshape(-1, positions * state.size(1))).split(3, 1);
      NDList own = forward.apply(ofState, state).split(3, 1);
      NDArray reset = Activation.sigmoid(input.get(0).add(own.get(0)));
      NDArray kept = Activation.sigmoid(input.get(1).add(own.get(1)));
      NDArray candidate = input.get(2).add(reset.mul(own.get(2))).tanh();
      return nodes.withObjects(candidate.add(kept.mul(state.sub(candidate))));
    }
  }
}
