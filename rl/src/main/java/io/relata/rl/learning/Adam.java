package io.relata.rl.learning;

import io.relata.gnn.shared.weights.Soap;
import io.relata.gnn.shared.weights.Weights;
import io.relata.policy.shared.Workers;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.List;

/**
 * Adam (Kingma and Ba, 2015) on a network's weights. DJL's own cannot clip by the global norm.
 * Under a coach, it may work along the main axes of each matrix's gradients, and let the weights
 * decay.
 */
public final class Adam {
  private static final float MEAN_DECAY = 0.9f;
  private static final int STEPS_BETWEEN_REFRESHES = 16;
  private static final float EPSILON = 1e-6f;

  private final float[] weights;
  private final float[] means;
  private final float[] squares;
  private final List<Soap> rotations;
  private final List<Weights.Entry> frozen;
  private final float[] change;
  private final double weightDecay;
  private final int threads;
  private final float squareDecay;
  private long steps;

  Adam(
      float[] weights,
      List<Weights.Entry> frozen,
      List<Soap> rotations,
      double weightDecay,
      int threads) {
    this.weightDecay = weightDecay;
    this.threads = threads;
    this.frozen = frozen;
    change = new float[weights.length];
    this.rotations = rotations;
    // Axes that move make old squares stale.
    squareDecay = rotations.isEmpty() ? 0.999f : 0.99f;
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
    float[] before = frozen.isEmpty() ? weights : weights.clone();
    double norm = step(gradient.values(), learningRate, maxNorm);
    // They have no gradient, but would decay.
    frozen.forEach(
        entry -> System.arraycopy(before, entry.offset(), weights, entry.offset(), entry.size()));
    return norm;
  }

  double step(float[] gradient, double learningRate, double maxNorm) {
    double squaredNorm = 0;
    for (float grad : gradient) {
      squaredNorm += (double) grad * grad;
    }
    double norm = Math.sqrt(squaredNorm);
    if (!Double.isFinite(norm)) {
      throw new NotFiniteException("the gradient");
    }
    float shrink = (float) (norm > maxNorm ? maxNorm / norm : 1);
    steps++;
    // Each thread takes some matrices whole, and the weights between them.
    int parts = Math.max(1, Math.min(threads, rotations.size()));
    Workers.run(
        parts,
        parts,
        part -> {
          int first = rotations.size() * part / parts;
          int end = rotations.size() * (part + 1) / parts;
          int from = part == 0 ? 0 : rotations.get(first).offset();
          int to = part == parts - 1 ? weights.length : rotations.get(end).offset();
          for (int i = from; i < to; i++) {
            change[i] = shrink * gradient[i];
          }
          descend(rotations.subList(first, end), from, to, learningRate);
        });
    return norm;
  }

  private void descend(List<Soap> within, int from, int to, double learningRate) {
    float rate = (float) (learningRate / (1 - Math.pow(MEAN_DECAY, (double) steps)));
    float unbias = (float) (1 / (1 - Math.pow(squareDecay, (double) steps)));
    float decay = (float) Math.min(1, learningRate * weightDecay);
    within.forEach(rotation -> rotation.observeAndTurn(change));
    for (int i = from; i < to; i++) {
      means[i] += (1 - MEAN_DECAY) * (change[i] - means[i]);
      squares[i] += (1 - squareDecay) * (change[i] * change[i] - squares[i]);
      change[i] = rate * means[i] / ((float) Math.sqrt(squares[i] * unbias) + EPSILON);
    }
    within.forEach(rotation -> rotation.turnBack(change));
    for (int i = from; i < to; i++) {
      weights[i] -= change[i] + decay * weights[i];
    }
    if (steps % STEPS_BETWEEN_REFRESHES == 0) {
      within.forEach(rotation -> rotation.refresh(means, squares));
    }
  }

  void pack(BinaryWriter out) {
    out.whole(steps);
    out.floats(means);
    out.floats(squares);
    rotations.forEach(rotation -> rotation.pack(out));
  }

  void unpack(BinaryReader in) {
    steps = in.whole();
    in.floatsInto(means);
    in.floatsInto(squares);
    rotations.forEach(rotation -> rotation.unpack(in));
  }
}
