package io.relata.analysis.internal.exact;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;

/**
 * Distributions over states, as an acyclic graph in which they share their parts. A
 * <em>reference</em> is a node's number, or the complement of a state's. A node's edges lead only
 * to states and to earlier nodes.
 */
public final class ChanceGraph {
  private int[] starts = new int[1024];
  private int[] targets = new int[1024];
  private double[] probabilities = new double[1024];
  private int nodes;

  public int nodeCount() {
    return nodes;
  }

  public int edgeCount() {
    return starts[nodes];
  }

  /** A new node's reference. */
  int add(int[] references, double[] weights) {
    int start = edgeCount();
    starts = Ints.ensureCapacity(starts, nodes + 2, nodes);
    targets = Ints.ensureCapacity(targets, start + references.length, start / 2);
    probabilities = Doubles.ensureCapacity(probabilities, start + references.length, start / 2);
    System.arraycopy(references, 0, targets, start, references.length);
    System.arraycopy(weights, 0, probabilities, start, references.length);
    starts[nodes + 1] = start + references.length;
    return nodes++;
  }

  /** Fills in each node's expectation of some values of the states. */
  public void expect(double[] ofStates, double[] ofNodes) {
    for (int node = 0; node < nodes; node++) {
      double sum = 0;
      for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
        sum += probabilities[edge] * at(targets[edge], ofStates, ofNodes);
      }
      ofNodes[node] = sum;
    }
  }

  /** Moves the probability that lies on the nodes down to the states, and so clears the nodes. */
  public void spread(double[] onStates, double[] onNodes) {
    for (int node = nodes - 1; node >= 0; node--) {
      for (int edge = starts[node]; onNodes[node] != 0 && edge < starts[node + 1]; edge++) {
        put(targets[edge], probabilities[edge] * onNodes[node], onStates, onNodes);
      }
      onNodes[node] = 0;
    }
  }

  public static double at(int reference, double[] ofStates, double[] ofNodes) {
    return reference < 0 ? ofStates[~reference] : ofNodes[reference];
  }

  public static void put(int reference, double mass, double[] onStates, double[] onNodes) {
    if (reference < 0) {
      onStates[~reference] += mass;
    } else {
      onNodes[reference] += mass;
    }
  }
}
