package io.relata.examples;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Places in the unit square, and for each the places that a road joins it to. */
record Streets(List<Point2D> places, List<List<Integer>> roads) {
  /**
   * Two places are joined if no third lies in the circle between them (a Gabriel graph), so the map
   * is connected.
   */
  static Streets random(int count, RandomGenerator random) {
    List<Point2D> places = new ArrayList<>();
    while (places.size() < count) {
      Point2D place = new Point2D.Double(random.nextDouble(), random.nextDouble());
      if (places.stream().allMatch(other -> other.distanceSq(place) > 0.4 / count)) {
        places.add(place);
      }
    }
    return new Streets(
        places,
        places.stream()
            .map(
                from ->
                    IntStream.range(0, count)
                        .boxed()
                        .filter(
                            index -> {
                              Point2D to = places.get(index);
                              return !to.equals(from)
                                  && places.stream()
                                      .allMatch(
                                          third ->
                                              third.distanceSq(from) + third.distanceSq(to)
                                                  >= from.distanceSq(to));
                            })
                        .toList())
            .toList());
  }

  List<Integer> from(int place) {
    return roads.get(place);
  }
}
