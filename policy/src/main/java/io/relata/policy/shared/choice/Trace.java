package io.relata.policy.shared.choice;

import io.relata.data.FactorGraph;
import io.relata.legal.shared.ActionSpace;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How one action was drawn: the options that were scored, and each draw with its mask. */
public final class Trace {
  private final Options options;
  private final List<Draws> draws;
  private final int count;

  Trace(Options options, List<Draws> draws) {
    this.options = options;
    this.draws = draws;
    count = draws.stream().mapToInt(Draws::count).sum();
  }

  public static Trace unpack(Unpacker in, HeadLayout layout, FactorGraph graph, ActionSpace space) {
    return new Trace(
        new Options(layout, graph, space, in),
        in.list(() -> in.flag() ? new Picks(in) : new Amount(in)));
  }

  public void pack(Packer out) {
    options.pack(out);
    out.list(
        draws,
        some -> {
          out.flag(some instanceof Picks);
          some.pack(out);
        });
  }

  public Options options() {
    return options;
  }

  public Scores score(Outputs outputs, double value) {
    double[] logProbabilities = new double[count];
    double entropy = 0;
    int first = 0;
    for (Draws some : draws) {
      entropy += some.score(outputs, logProbabilities, first);
      first += some.count();
    }
    if (!Double.isFinite(entropy + value)) {
      throw new NotFiniteException("the network's output");
    }
    return new Scores(logProbabilities, entropy, value);
  }

  public void differentiate(Outputs outputs, Slopes slopes, Outputs gradient) {
    int first = 0;
    for (Draws some : draws) {
      some.differentiate(
          outputs,
          slopes.logProbabilities(),
          first,
          some instanceof Amount amount && !amount.isListed()
              ? slopes.numberEntropy().applyAsDouble(amount.unboundedEntropy(outputs))
              : slopes.entropy(),
          gradient);
      first += some.count();
    }
  }

  /**
   * Over the draws, a critic's output for what was drawn less its mean under the policy. Only for
   * discrete actions, as are the next two.
   */
  public double advantage(Outputs policy, Outputs critic) {
    double[] sum = {0};
    forEachDraw(
        policy,
        (candidates, probabilities, drawn) -> {
          sum[0] += critic.get(drawn);
          for (int i = 0; i < candidates.length; i++) {
            sum[0] -= probabilities[i] * critic.get(candidates[i]);
          }
        });
    return sum[0];
  }

  /** Adds {@code slope} times the derivatives of {@link #advantage} by the critic's outputs. */
  public void differentiateAdvantage(Outputs policy, double slope, Outputs gradient) {
    forEachDraw(
        policy,
        (candidates, probabilities, drawn) -> {
          gradient.add(drawn, slope);
          for (int i = 0; i < candidates.length; i++) {
            gradient.add(candidates[i], -slope * probabilities[i]);
          }
        });
  }

  /**
   * The same for the policy's loss {@code E[temperature * log p - the critics' mean advantage]}.
   */
  public void differentiateSoftLoss(
      Outputs policy,
      Outputs one,
      Outputs other,
      double temperature,
      double slope,
      Outputs gradient) {
    forEachDraw(
        policy,
        (candidates, probabilities, drawn) -> {
          double[] costs = new double[candidates.length];
          Arrays.setAll(
              costs,
              i ->
                  temperature * Math.log(probabilities[i])
                      - (one.get(candidates[i]) + other.get(candidates[i])) / 2);
          double mean =
              IntStream.range(0, costs.length).mapToDouble(i -> probabilities[i] * costs[i]).sum();
          for (int i = 0; i < costs.length; i++) {
            gradient.add(candidates[i], slope * probabilities[i] * (costs[i] - mean));
          }
        });
  }

  private void forEachDraw(Outputs policy, Picks.DrawVisitor visitor) {
    draws.forEach(some -> ((Picks) some).forEachDraw(policy, visitor));
  }
}
