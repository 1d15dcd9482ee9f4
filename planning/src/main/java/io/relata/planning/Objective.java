package io.relata.planning;

import com.google.common.primitives.Doubles;
import io.relata.planning.internal.Utility;
import io.relata.support.shared.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What a {@link Planner} maximises, given a plan's returns in many scenarios. Immutable. */
public final class Objective {
  private static final Objective MEAN = new Objective(Utility.MEAN);

  private final Utility utility;

  private Objective(Utility utility) {
    this.utility = utility;
  }

  public static Objective mean() {
    return MEAN;
  }

  /** The mean of the worst returns, this share of all: the conditional value at risk. */
  public static Objective cvar(double share) {
    Settings.checkBetween("the share of a CVaR", share, 0.001, 1);
    return new Objective(
        (returns, masses, gradients) -> {
          double left = 1;
          double worth = 0;
          for (int i :
              IntStream.range(0, returns.length)
                  .boxed()
                  .sorted(Comparator.comparingDouble(i -> returns[i]))
                  .toList()) {
            gradients[i] = Math.min(left, masses[i] / share);
            left -= gradients[i];
            worth += gradients[i] * returns[i];
          }
          return worth;
        });
  }

  /** {@code -ln(mean(exp(-aversion * return))) / aversion}. */
  public static Objective entropic(double aversion) {
    Settings.checkBetween("the aversion to risk", aversion, 1e-12, 1e12);
    return new Objective(
        (returns, masses, gradients) -> {
          double worst = Doubles.min(returns);
          Arrays.setAll(gradients, i -> masses[i] * Math.exp(aversion * (worst - returns[i])));
          double total = Arrays.stream(gradients).sum();
          Arrays.setAll(gradients, i -> gradients[i] / total);
          return worst - Math.log(total) / aversion;
        });
  }

  /** {@code mean - aversion * variance / 2}. */
  public static Objective meanVariance(double aversion) {
    Settings.checkBetween("the aversion to risk", aversion, 0, 1e12);
    return new Objective(
        (returns, masses, gradients) -> {
          double mean = Utility.mean(returns, masses);
          double[] squares =
              Arrays.stream(returns).map(one -> (one - mean) * (one - mean)).toArray();
          Arrays.setAll(gradients, i -> masses[i] * (1 - aversion * (returns[i] - mean)));
          return mean - aversion * Utility.mean(squares, masses) / 2;
        });
  }

  Utility utility() {
    return utility;
  }
}
