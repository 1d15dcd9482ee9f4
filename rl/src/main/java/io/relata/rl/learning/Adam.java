package io.relata.rl.learning;

import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;

/** Adam (Kingma and Ba, 2015) on a network's weights. DJL's own cannot clip by the global norm. */
public final class Adam {
  private static final float MEAN_DECAY = 0.9f;
  private static final float SQUARE_DECAY = 0.999f;
  private static final float EPSILON = 1e-6f;

  private final float[] weights;
  private final float[] means;
  private final float[] squares;
  private long steps;

  Adam(float[] weights) {
    this.weights = weights;
    means = new float[weights.length];
    squares = new float[weights.length];
  }

  /**
   * Shortens the gradient to {@code maxNorm} at most, and changes the weights. If the gradient is
   * not finite, the run stops with its last good weights.
   *
   * @return the gradient's norm before it was shortened
   */
  public double step(Gradient gradient, double learningRate, double maxNorm) {
    return step(gradient.values(), learningRate, maxNorm);
  }

  double step(float[] gradient, double learningRate, double maxNorm) {
    double squaredNorm = 0;
    for (float slope : gradient) {
      squaredNorm += (double) slope * slope;
    }
    double norm = Math.sqrt(squaredNorm);
    if (!Double.isFinite(norm)) {
      throw new NotFiniteException("the gradient");
    }
    float shrink = (float) (norm > maxNorm ? maxNorm / norm : 1);
    steps++;
    float rate = (float) (learningRate / (1 - Math.pow(MEAN_DECAY, (double) steps)));
    float unbias = (float) (1 / (1 - Math.pow(SQUARE_DECAY, (double) steps)));
    for (int i = 0; i < weights.length; i++) {
      float slope = shrink * gradient[i];
      means[i] += (1 - MEAN_DECAY) * (slope - means[i]);
      squares[i] += (1 - SQUARE_DECAY) * (slope * slope - squares[i]);
      weights[i] -= rate * means[i] / ((float) Math.sqrt(squares[i] * unbias) + EPSILON);
    }
    return norm;
  }

  void pack(Packer out) {
    out.whole(steps);
    out.floats(means);
    out.floats(squares);
  }

  void unpack(Unpacker in) {
    steps = in.whole();
    in.floatsInto(means);
    in.floatsInto(squares);
  }
}
