package io.relata.gnn.internal.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.norm.LayerNorm;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Nodes;

/**
 * Another layer, after which every node has mean 0 and variance 1. It can be applied any number of
 * times.
 */
public final class Normalised extends Layer {
  private final Layer inner;
  private final Shape row;

  public Normalised(Layer inner, int width) {
    this.inner = addChildBlock("inner", inner);
    row = new Shape(width);
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    Nodes result = inner.apply(forward, nodes);
    return new Nodes(
        normalise(result.objects()), normalise(result.facts()), normalise(result.graphs()));
  }

  private NDArray normalise(NDArray rows) {
    return LayerNorm.layerNorm(
            rows, row, rows.getManager().ones(row), rows.getManager().zeros(row), 1e-3f)
        .head();
  }
}
