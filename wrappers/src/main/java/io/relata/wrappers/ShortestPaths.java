package io.relata.wrappers;

import java.util.Arrays;
import java.util.Set;

/**
 * From one place of a {@link RoadMap} to all others. They go along the links where that gets there,
 * and else either way, since a grid may name only two of its four directions.
 */
final class ShortestPaths {
  /** A first step is a bit of a word. */
  static final int MOST_NEIGHBOURS = Long.SIZE;

  // By object: its distance or -1, and which of the start's neighbours lead there.
  private final int[] distances;
  private final long[] firstSteps;

  /** The distance to the nearest of some places, and a bit for each neighbour that leads to one. */
  record Route(int distance, long firstSteps) {}

  static ShortestPaths from(int start, RoadMap map) {
    ShortestPaths along = new ShortestPaths(start, map.successors);
    ShortestPaths either = map.isSymmetric ? along : new ShortestPaths(start, map.neighbours);
    for (int object = 0; object < along.distances.length; object++) {
      if (along.distances[object] < 0) {
        along.distances[object] = either.distances[object];
        along.firstSteps[object] = either.firstSteps[object];
      }
    }
    return along;
  }

  private ShortestPaths(int start, int[][] links) {
    distances = new int[links.length];
    firstSteps = new long[links.length];
    Arrays.fill(distances, -1);
    distances[start] = 0;
    int[] queue = new int[links.length];
    queue[0] = start;
    for (int next = 0, end = 1; next < end; next++) {
      int here = queue[next];
      for (int i = 0; i < links[here].length; i++) {
        int there = links[here][i];
        if (distances[there] < 0) {
          distances[there] = distances[here] + 1;
          queue[end++] = there;
        }
        if (distances[there] == distances[here] + 1) {
          firstSteps[there] |= here == start ? 1L << i : firstSteps[here];
        }
      }
    }
  }

  /** It has no first step if the start is one of them, or if none can be reached. */
  Route toNearest(Set<Integer> goals) {
    int least = Integer.MAX_VALUE;
    long steps = 0;
    for (int goal : goals) {
      if (distances[goal] >= 0 && distances[goal] <= least) {
        steps = firstSteps[goal] | (distances[goal] == least ? steps : 0);
        least = distances[goal];
      }
    }
    return new Route(least, steps);
  }
}
