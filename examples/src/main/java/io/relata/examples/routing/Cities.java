package io.relata.examples.routing;

import io.relata.examples.Sketch;
import io.relata.examples.Words;
import io.relata.model.BadInputException;
import java.awt.geom.Point2D;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Places in the plane. A distance is rounded to a whole number, as in TSPLIB. */
public record Cities(List<Point2D> places) {
  private static final int MOST = 2000;
  private static final double SIDE = 10_000;
  // So that a tour's length fits an int.
  private static final double FARTHEST = 350_000;

  /** For a name such as {@code 50}, so many random places for each seed; else those of a file. */
  public static LongFunction<Cities> named(String name) {
    if (!name.matches("\\d{1,9}")) {
      Cities cities = read(Path.of(name));
      return seed -> cities;
    }
    int count = Integer.parseInt(name);
    if (count < 3 || count > MOST) {
      throw new BadInputException("a tour has 3 to " + MOST + " cities, not " + count);
    }
    return seed -> {
      RandomGenerator random = new SplittableRandom(seed);
      return new Cities(
          Stream.<Point2D>generate(
                  () -> new Point2D.Double(random.nextDouble(SIDE), random.nextDouble(SIDE)))
              .limit(count)
              .toList());
    };
  }

  /** Reads a TSPLIB file of the kind EUC_2D. */
  static Cities read(Path file) {
    Words words = new Words(file);
    int count = 0;
    String key = "";
    while (!key.equals("NODE_COORD_SECTION")) {
      key = words.next("NODE_COORD_SECTION").toUpperCase(Locale.ROOT);
      if (key.equals("COMMENT") || key.equals("NAME")) {
        words.skipLine();
      } else if (key.equals("DIMENSION")) {
        count = words.whole("DIMENSION", 3, MOST);
      } else if (key.equals("EDGE_WEIGHT_TYPE") && !words.next(key).equalsIgnoreCase("EUC_2D")) {
        throw words.error("only the EDGE_WEIGHT_TYPE EUC_2D is read");
      }
    }
    if (count == 0) {
      throw words.error("DIMENSION must come before the cities");
    }
    List<Point2D> places = new ArrayList<>();
    for (int city = 1; city <= count; city++) {
      words.whole("the number of city " + city, city, city);
      places.add(
          new Point2D.Double(
              words.number("x of city " + city, -FARTHEST, FARTHEST),
              words.number("y of city " + city, -FARTHEST, FARTHEST)));
    }
    if (!words.isEmpty() && !words.next("EOF").equalsIgnoreCase("EOF")) {
      throw words.error("more follows the last of " + count + " cities");
    }
    return new Cities(places);
  }

  int[][] distances() {
    return places.stream()
        .map(from -> places.stream().mapToInt(to -> (int) Math.round(from.distance(to))).toArray())
        .toArray(int[][]::new);
  }

  Sketch picture(List<Integer> tour) {
    DoubleSummaryStatistics xs = places.stream().mapToDouble(Point2D::getX).summaryStatistics();
    DoubleSummaryStatistics ys = places.stream().mapToDouble(Point2D::getY).summaryStatistics();
    double side = Math.max(1, Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin()));
    List<Point2D> round =
        Stream.concat(tour.stream(), Stream.of(tour.get(0)))
            .map(places::get)
            .<Point2D>map(
                at ->
                    new Point2D.Double(
                        (at.getX() - xs.getMin()) / side, (ys.getMax() - at.getY()) / side))
            .toList();
    Sketch sketch = new Sketch();
    sketch.line(round, Sketch.colour(7), 4, 1);
    round.forEach(city -> sketch.circle(city, 0.005, "black", "none"));
    return sketch;
  }
}
