package io.relata.experiment.internal.tuning;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the points of a search: at random or, once there are results, by expected improvement.
 */
public final class Proposer {
  private static final int CANDIDATES = 1000;

  private final List<Axis> axes;
  private final boolean bayesian;
  private final RandomGenerator random;
  private final List<double[]> points = new ArrayList<>();
  private final Set<String> tried = new HashSet<>();

  public Proposer(List<Axis> axes, boolean bayesian, long seed) {
    this.axes = axes;
    this.bayesian = bayesian;
    random = new SplittableRandom(seed);
  }

  /**
   * More points, given the scores of all earlier ones. There are fewer once no new settings are
   * found.
   */
  public List<double[]> next(int count, List<Double> scores) {
    boolean informed = bayesian && scores.size() >= Math.max(4, axes.size() + 1);
    List<Double> believed = new ArrayList<>(scores);
    GaussianProcess model = informed ? GaussianProcess.fit(points, believed, this::distance) : null;
    int first = points.size();
    for (int i = 0; i < count; i++) {
      Optional<double[]> point =
          (model == null
                  ? Stream.generate(this::anywhere).limit(CANDIDATES)
                  : promising(model, believed))
              .filter(candidate -> tried.add(Axis.values(axes, candidate).toString()))
              .findFirst();
      if (point.isEmpty()) {
        break;
      }
      points.add(point.get());
      if (model != null) {
        // Taking the prediction for a result spreads a batch out.
        believed.add(model.mean(point.get()));
        model = model.refit(points, believed);
      }
    }
    return List.copyOf(points.subList(first, points.size()));
  }

  /** Half from anywhere and half from near the best, the most promising first. */
  private Stream<double[]> promising(GaussianProcess model, List<Double> scores) {
    double[] best = points.get(scores.indexOf(Collections.max(scores)));
    double bar = points.stream().mapToDouble(model::mean).max().orElseThrow();
    return IntStream.range(0, CANDIDATES)
        .mapToObj(
            i -> i % 2 == 0 ? anywhere() : near(best, Math.pow(0.1, random.nextDouble(0.5, 2))))
        .map(point -> Map.entry(point, model.expectedImprovement(point, bar)))
        .sorted(Map.Entry.<double[], Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList()
        .stream();
  }

  private double[] anywhere() {
    return random.doubles(axes.size()).toArray();
  }

  private double[] near(double[] point, double spread) {
    return Arrays.stream(point)
        .map(share -> Doubles.constrainToRange(share + spread * random.nextGaussian(), 0, 1))
        .toArray();
  }

  private double distance(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      double part = axes.get(i).distance(one[i], other[i]);
      sum += part * part;
    }
    return Math.sqrt(sum);
  }
}
