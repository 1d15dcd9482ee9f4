package io.relata.examples;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the pairs of points within a range, in time linear in their number: only neighbouring cells
 * are compared.
 */
final class CellList {
  private CellList() {}

  private record Cell(long column, long row) {}

  /** Each pair once, with the lower index first. */
  static List<int[]> pairs(double[][] points, double range) {
    Map<Cell, List<Integer>> cells = new HashMap<>();
    List<int[]> pairs = new ArrayList<>();
    for (int point = 0; point < points.length; point++) {
      double[] here = points[point];
      Cell home = new Cell((long) Math.floor(here[0] / range), (long) Math.floor(here[1] / range));
      for (int around = 0; around < 9; around++) {
        for (int other :
            cells.getOrDefault(
                new Cell(home.column() + around % 3 - 1, home.row() + around / 3 - 1), List.of())) {
          if (Point2D.distance(here[0], here[1], points[other][0], points[other][1]) < range) {
            pairs.add(new int[] {other, point});
          }
        }
      }
      cells.computeIfAbsent(home, cell -> new ArrayList<>()).add(point);
    }
    return pairs;
  }
}
