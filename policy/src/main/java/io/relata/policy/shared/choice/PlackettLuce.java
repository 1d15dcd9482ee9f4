package io.relata.policy.shared.choice;

import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Draws without replacement from one softmax (Plackett-Luce), perhaps ended by drawing "stop". A
 * candidate that is masked stays masked, so each needs only the last draw that it took part in, and
 * scoring costs the candidates plus the draws, not their product.
 */
final class PlackettLuce implements Draws {
  /** Stands for "stop" among the candidates. */
  static final int STOP = -1;

  // Keeps the square of every weight above zero.
  private static final double LOWEST = -200;

  // Where each candidate's logit is, and last that of "stop".
  private final int[] logits;
  private final int[] lastDraws;
  private int[] drawn = new int[1];
  private boolean[] stopOpen = new boolean[1];
  private int count;

  PlackettLuce(int[] logits) {
    this.logits = logits;
    lastDraws = new int[logits.length - 1];
    Arrays.fill(lastDraws, -1);
  }

  PlackettLuce(BinaryReader in) {
    logits = in.integers();
    lastDraws = in.integers();
    drawn = in.integers();
    count = drawn.length;
    stopOpen = new boolean[count];
    for (int draw = 0; draw < count; draw++) {
      stopOpen[draw] = in.flag();
    }
  }

  @Override
  public void pack(BinaryWriter out) {
    out.wholes(logits.length, i -> logits[i]);
    out.wholes(lastDraws.length, i -> lastDraws[i]);
    out.wholes(count, i -> drawn[i]);
    IntStream.range(0, count).forEach(draw -> out.flag(stopOpen[draw]));
  }

  /** The weights before any mask, to be passed to each {@link #draw}. */
  double[] weights(Outputs outputs) {
    double[] weights = shifted(outputs);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.exp(weights[i]);
    }
    return weights;
  }

  /** Draws among the candidates whose weight is not 0, and "stop" if that is open. */
  int draw(double[] weights, boolean mayStop, Sampler sampler) {
    int stop = lastDraws.length;
    double stopWeight = weights[stop];
    weights[stop] = mayStop ? stopWeight : 0;
    int picked = sampler.pick(weights);
    weights[stop] = stopWeight;
    for (int i = 0; i < stop; i++) {
      lastDraws[i] = weights[i] > 0 ? count : lastDraws[i];
    }
    if (count == drawn.length) {
      drawn = Arrays.copyOf(drawn, 2 * count);
      stopOpen = Arrays.copyOf(stopOpen, 2 * count);
    }
    drawn[count] = picked;
    stopOpen[count++] = mayStop;
    return picked == stop ? STOP : picked;
  }

  @Override
  public IntStream outputs() {
    return Arrays.stream(logits, 0, lastDraws.length);
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public double score(Outputs outputs, double[] logProbabilities, int first) {
    Totals totals = new Totals(outputs);
    double entropy = 0;
    for (int draw = 0; draw < count; draw++) {
      double logTotal = Math.log(totals.mass[draw]);
      logProbabilities[first + draw] = totals.shifted[drawn[draw]] - logTotal;
      entropy += logTotal - totals.moment[draw] / totals.mass[draw];
    }
    return entropy;
  }

  /** The barrier is the sum over the draws of their open candidates' mean log-probability. */
  @Override
  public void differentiate(Outputs outputs, DrawGradients grads, int first, Outputs gradient) {
    Totals totals = new Totals(outputs);
    int stop = lastDraws.length;
    // By draw: the candidates that it is the first to leave out.
    int[] closed = new int[count + 1];
    for (int lastDraw : lastDraws) {
      closed[lastDraw + 1]++;
    }
    // Each draw adds even - w * (flat + l * tilt) to the gradient of a logit l of weight w.
    double[] even = new double[count + 1];
    double[] flat = new double[count + 1];
    double[] tilt = new double[count + 1];
    for (int draw = 0, open = stop; draw < count; draw++) {
      open -= closed[draw];
      double grad = grads.logProbabilities()[first + draw];
      double ownEven = grads.barrier() / (open + (stopOpen[draw] ? 1 : 0));
      double ownTilt = grads.entropy() / totals.mass[draw];
      double ownFlat = (grad + grads.barrier() - ownTilt * totals.moment[draw]) / totals.mass[draw];
      even[draw + 1] = even[draw] + ownEven;
      flat[draw + 1] = flat[draw] + ownFlat;
      tilt[draw + 1] = tilt[draw] + ownTilt;
      gradient.add(logits[drawn[draw]], grad);
      if (stopOpen[draw]) {
        gradient.add(
            logits[stop],
            ownEven - totals.weights[stop] * (ownFlat + totals.shifted[stop] * ownTilt));
      }
    }
    for (int i = 0; i < stop; i++) {
      int draws = lastDraws[i] + 1;
      gradient.add(
          logits[i],
          even[draws] - totals.weights[i] * (flat[draws] + totals.shifted[i] * tilt[draws]));
    }
  }

  /** Visits each draw's open candidates. */
  void forEachDraw(Outputs outputs, Trace.PickVisitor visitor) {
    Totals totals = new Totals(outputs);
    for (int draw = 0; draw < count; draw++) {
      int now = draw;
      int[] open =
          IntStream.range(0, logits.length)
              .filter(i -> i < lastDraws.length ? lastDraws[i] >= now : stopOpen[now])
              .toArray();
      visitor.visit(
          Arrays.stream(open).map(i -> logits[i]).toArray(),
          Arrays.stream(open).mapToDouble(i -> totals.weights[i] / totals.mass[now]).toArray(),
          logits[drawn[draw]]);
    }
  }

  private double[] shifted(Outputs outputs) {
    double[] shifted = new double[logits.length];
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] = outputs.get(logits[i]);
      top = shifted[i] > top ? shifted[i] : top;
    }
    for (int i = 0; i < shifted.length; i++) {
      shifted[i] = shifted[i] - top < LOWEST ? LOWEST : shifted[i] - top;
    }
    return shifted;
  }

  /** For each draw, the sums of w and of w * l over what was open. */
  private final class Totals {
    final double[] shifted;
    final double[] weights = new double[logits.length];
    final double[] mass = new double[count];
    final double[] moment = new double[count];

    Totals(Outputs outputs) {
      shifted = shifted(outputs);
      int stop = lastDraws.length;
      weights[stop] = Math.exp(shifted[stop]);
      for (int i = 0; i < stop; i++) {
        if (lastDraws[i] >= 0) {
          weights[i] = Math.exp(shifted[i]);
          mass[lastDraws[i]] += weights[i];
          moment[lastDraws[i]] += weights[i] * shifted[i];
        }
      }
      for (int draw = count - 2; draw >= 0; draw--) {
        mass[draw] += mass[draw + 1];
        moment[draw] += moment[draw + 1];
      }
      for (int draw = 0; draw < count; draw++) {
        mass[draw] += stopOpen[draw] ? weights[stop] : 0;
        moment[draw] += stopOpen[draw] ? weights[stop] * shifted[stop] : 0;
      }
    }
  }
}
