package io.relata.policy.shared;

import ai.djl.ndarray.NDArray;
import io.relata.policy.internal.NetworkBlocks;
import java.util.Arrays;

/**
 * Splits the critic's values in one pass among the objects. Each has its own term, and an even
 * share of the rest, so a state's value is their sum and needs no other weights or units.
 */
final class ObjectValues {
  private final NetworkBlocks.Pass pass;
  private final double unit;
  private final double[] totals;
  private final NDArray tensor;
  private final float[] terms;
  private final float[] byTerm;
  private final float[] byTotal;

  ObjectValues(ActorCritic owner, NetworkBlocks.Pass pass) {
    this.pass = pass;
    unit = owner.valueUnit();
    totals = owner.values(pass);
    tensor = pass.objectTerms().get();
    terms = tensor.toFloatArray();
    byTerm = new float[terms.length];
    byTotal = new float[totals.length];
  }

  /** In the rewards' units. */
  double[] of(int graph) {
    int first = pass.batch().firstObject(graph);
    double[] values = new double[pass.batch().firstObject(graph + 1) - first];
    Arrays.setAll(values, object -> unit * terms[first + object]);
    double share = (totals[graph] - Arrays.stream(values).sum()) / values.length;
    Arrays.setAll(values, object -> values[object] + share);
    return values;
  }

  /** Takes a loss's derivatives by those. */
  void addGradients(int graph, double[] gradients) {
    double mean = Arrays.stream(gradients).average().orElse(0);
    byTotal[graph] += (float) (unit * mean);
    for (int object = 0; object < gradients.length; object++) {
      byTerm[pass.batch().firstObject(graph) + object] +=
          (float) (unit * (gradients[object] - mean));
    }
  }

  /** A scalar with that loss's gradient. */
  NDArray surrogate() {
    return Gradients.dot(tensor, byTerm).add(Gradients.dot(pass.values(), byTotal));
  }
}
