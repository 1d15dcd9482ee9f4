package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;
import io.relata.support.shared.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * L-BFGS (Liu and Nocedal, 1989) within the knobs' bounds. It gets along the narrow valleys that a
 * chain of integrators makes, where first-order steps crawl.
 */
final class QuasiNewton implements Improver {
  private static final int STEPS = 10;
  private static final int MEMORY = 8;
  private static final int BACKTRACKS = 6;
  private static final double FIRST_LENGTH = 0.1;

  /** A step, and how the gradient fell along it. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Pair(double[] step, double[] fall, double curvature) {}

  private final List<Pair> pairs = new ArrayList<>();
  private @Nullable Scenarios known;
  private double[] squares = new double[0];
  private double length = FIRST_LENGTH;

  @Override
  public void improve(Scenarios scenarios) {
    double[] knobs = scenarios.controls().flatten(scenarios.plan());
    if (!scenarios.equals(known)) {
      known = scenarios;
      pairs.clear();
      squares = new double[knobs.length];
    }
    double[] gradient = gradient(scenarios);
    for (int step = 0; step < STEPS && !scenarios.isSpent(); step++) {
      double[] free = gradient.clone();
      double[] moved =
          scenarios.controls().dropBlocked(free, knobs)
              ? search(scenarios, knobs, direction(free))
              : null;
      if (moved == null) {
        length = !pairs.isEmpty() ? length : length < 1e-7 ? FIRST_LENGTH : length / 100;
        pairs.clear();
        return;
      }
      double[] next = gradient(scenarios);
      remember(moved, knobs, gradient, next);
      knobs = moved;
      gradient = next;
    }
  }

  private double[] gradient(Scenarios scenarios) {
    double[] gradient = new double[squares.length];
    ((ModelScenarios) scenarios).differentiate(scenarios.plan(), 0, gradient);
    Arrays.setAll(squares, i -> 0.9 * squares[i] + 0.1 * gradient[i] * gradient[i]);
    return gradient;
  }

  /** The knobs of a better plan along a direction, which has then been adopted. */
  private double @Nullable [] search(Scenarios scenarios, double[] knobs, double[] direction) {
    double share = Math.min(1, 1 / Math.max(Doubles.max(direction), -Doubles.min(direction)));
    for (int tries = 0; tries < BACKTRACKS && share > 0; tries++, share /= 3) {
      double[] moved = knobs.clone();
      Vectors.addTo(moved, share, direction);
      if (scenarios.offer(scenarios.controls().plan(moved, scenarios.plan().length))) {
        length = pairs.isEmpty() ? Math.min(1, 2 * share * length) : length;
        return moved;
      }
    }
    return null;
  }

  private void remember(double[] moved, double[] knobs, double[] gradient, double[] next) {
    double[] step = moved.clone();
    double[] fall = new double[step.length];
    Vectors.addTo(step, -1, knobs);
    Arrays.setAll(fall, i -> step[i] == 0 ? 0 : gradient[i] - next[i]);
    double curvature = Vectors.dot(step, fall);
    if (curvature > 0 && Double.isFinite(curvature)) {
      pairs.add(0, new Pair(step, fall, curvature));
      pairs.subList(Math.min(MEMORY, pairs.size()), pairs.size()).clear();
    }
  }

  /**
   * The two loops. They start from Adam's scaling, since early moves weigh far more than late ones.
   */
  private double[] direction(double[] gradient) {
    double[] direction = gradient.clone();
    double[] factors = new double[pairs.size()];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = Vectors.dot(pairs.get(i).step(), direction) / pairs.get(i).curvature();
      Vectors.addTo(direction, -factors[i], pairs.get(i).fall());
    }
    double floor = 1e-8 * Doubles.max(squares) + Double.MIN_NORMAL;
    double[] scales = Arrays.stream(squares).map(square -> 1 / Math.sqrt(square + floor)).toArray();
    double size = length;
    if (!pairs.isEmpty()) {
      double[] fall = pairs.get(0).fall();
      size =
          pairs.get(0).curvature()
              / IntStream.range(0, fall.length)
                  .mapToDouble(i -> fall[i] * fall[i] * scales[i])
                  .sum();
    }
    for (int i = 0; i < direction.length; i++) {
      direction[i] *= size * scales[i];
    }
    for (int i = factors.length - 1; i >= 0; i--) {
      Vectors.addTo(
          direction,
          factors[i] - Vectors.dot(pairs.get(i).fall(), direction) / pairs.get(i).curvature(),
          pairs.get(i).step());
    }
    Arrays.setAll(direction, i -> gradient[i] == 0 ? 0 : direction[i]);
    return direction;
  }
}
