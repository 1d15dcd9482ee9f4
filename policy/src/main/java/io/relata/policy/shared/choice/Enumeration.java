package io.relata.policy.shared.choice;

import io.relata.constraints.shared.PartialAssignment;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A sampler that, run again and again, goes through every sequence of choices once. */
public final class Enumeration implements Sampler {
  private final List<Integer> path = new ArrayList<>();
  private final List<double[]> forks = new ArrayList<>();
  private int depth;

  @Override
  public int pick(double[] weights) {
    if (depth == path.size()) {
      forks.add(weights.clone());
      path.add(nextOpen(weights, 0));
    }
    return path.get(depth++);
  }

  @Override
  public double quantile() {
    throw new BadInputException(
        "the actions cannot be listed: one is a real, or an integer with over "
            + PartialAssignment.MOST_VALUES
            + " values");
  }

  /** Moves on to the next sequence, if there is one. */
  public boolean advance() {
    depth = 0;
    for (int last = path.size() - 1; last >= 0; last--) {
      int next = nextOpen(forks.get(last), path.get(last) + 1);
      if (next >= 0) {
        path.set(last, next);
        return true;
      }
      path.remove(last);
      forks.remove(last);
    }
    return false;
  }

  private static int nextOpen(double[] weights, int from) {
    return IntStream.range(from, weights.length).filter(i -> weights[i] > 0).findFirst().orElse(-1);
  }
}
