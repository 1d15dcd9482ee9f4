package io.relata.test;

import ai.djl.ndarray.NDArray;
import io.relata.gnn.FactToObject;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import java.util.function.UnaryOperator;

/** Layers as a user would register them. */
public final class CustomLayers {
  private CustomLayers() {}

  private static Layer mapping(
      UnaryOperator<NDArray> function, NetworkConfig config, int positions) {
    return new Layer() {
      private final Layer hear =
          addChildBlock("hear", new FactToObject(config.width(), positions, config.aggregation()));

      @Override
      public Nodes apply(Forward forward, Nodes nodes) {
        Nodes heard = hear.apply(forward, nodes);
        return heard.withObjects(function.apply(heard.objects()));
      }
    };
  }

  public static final class Squashed implements LayerProvider {
    @Override
    public String name() {
      return "squashed";
    }

    @Override
    public Layer create(NetworkConfig config, int positions) {
      return mapping(NDArray::tanh, config, positions);
    }
  }

  public static final class Wavy implements LayerProvider {
    @Override
    public String name() {
      return "wavy";
    }

    @Override
    public Layer create(NetworkConfig config, int positions) {
      return mapping(NDArray::atan, config, positions);
    }
  }
}
