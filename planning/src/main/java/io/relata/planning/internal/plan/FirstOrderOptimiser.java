package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;
import io.relata.support.shared.Vectors;
import java.util.Arrays;

/** A first-order optimiser's memory and rule. */
interface FirstOrderOptimiser {
  /** Moves knobs uphill, by about the rate. */
  void step(double[] knobs, double[] gradient, double rate);

  /** Adam (Kingma and Ba, 2015), with a short memory, since a plan's gradient changes fast. */
  final class Adam implements FirstOrderOptimiser {
    private static final double MEAN_DECAY = 0.7;
    private static final double SQUARE_DECAY = 0.97;

    private final double[] means;
    private final double[] squares;
    private int steps;

    Adam(int size) {
      means = new double[size];
      squares = new double[size];
    }

    @Override
    public void step(double[] knobs, double[] gradient, double rate) {
      steps++;
      double length =
          rate * Math.sqrt(1 - Math.pow(SQUARE_DECAY, steps)) / (1 - Math.pow(MEAN_DECAY, steps));
      for (int i = 0; i < knobs.length; i++) {
        means[i] += (1 - MEAN_DECAY) * (gradient[i] - means[i]);
        squares[i] += (1 - SQUARE_DECAY) * (gradient[i] * gradient[i] - squares[i]);
        knobs[i] += length * means[i] / (Math.sqrt(squares[i]) + 1e-30);
      }
    }
  }

  /**
   * FIRE 2.0 (Guenole et al., 2020): a ball that is steered along the force, speeds up while that
   * helps, and stops dead when it does not.
   */
  final class Fire implements FirstOrderOptimiser {
    private static final double FIRST_STEERING = 0.25;
    private static final int PATIENCE = 3;

    private final double[] velocity;
    private double time = 1;
    private double steering = FIRST_STEERING;
    private double unit;
    private int gains;

    Fire(int size) {
      velocity = new double[size];
    }

    @Override
    public void step(double[] knobs, double[] gradient, double rate) {
      // The first force sets the mass.
      unit = unit > 0 ? unit : Math.max(Doubles.max(gradient), -Doubles.min(gradient));
      if (Vectors.dot(gradient, velocity) < 0) {
        Vectors.addTo(knobs, -rate * time / 2, velocity);
        Arrays.fill(velocity, 0);
        time = Math.max(0.02, time / 2);
        steering = FIRST_STEERING;
        gains = 0;
      } else if (++gains > PATIENCE) {
        time = Math.min(10, 1.1 * time);
        steering *= 0.99;
      }
      Vectors.addTo(velocity, time / unit, gradient);
      double turn =
          steering * Math.sqrt(Vectors.dot(velocity, velocity) / Vectors.dot(gradient, gradient));
      Arrays.setAll(velocity, i -> (1 - steering) * velocity[i] + turn * gradient[i]);
      Vectors.addTo(knobs, rate * time, velocity);
    }
  }
}
