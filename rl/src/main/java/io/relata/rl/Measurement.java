package io.relata.rl;

import io.relata.data.Episode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What some episodes of a policy came to. Immutable. */
public final class Measurement {
  private final double[] totals;
  private final double[] discounted;
  private final double discount;
  private final int cut;
  private final int longest;

  Measurement(double[] totals, double[] discounted, double discount, int cut, int longest) {
    this.totals = totals;
    this.discounted = discounted;
    this.discount = discount;
    this.cut = cut;
    this.longest = longest;
  }

  /** Of episodes that were played to their ends. */
  public static Measurement of(List<Episode> episodes, double discount) {
    return new Measurement(
        episodes.stream().mapToDouble(Episode::totalReward).toArray(),
        episodes.stream().mapToDouble(episode -> episode.discountedReward(discount)).toArray(),
        discount,
        0,
        episodes.stream().mapToInt(episode -> episode.steps().size()).max().orElse(0));
  }

  /** The plain sums of rewards. */
  public Returns returns() {
    return Returns.of(totals);
  }

  /**
   * The sums by the environment's discount, if that is below 1. They are then what learners and
   * search maximise.
   */
  public Optional<Returns> discounted() {
    return discount < 1 ? Optional.of(Returns.of(discounted)) : Optional.empty();
  }

  /**
   * How many episodes had no horizon, and were cut off after {@link #longest} steps. Their returns
   * count up to there.
   */
  public int cut() {
    return cut;
  }

  /** The steps of the longest episode. */
  public int longest() {
    return longest;
  }

  @Override
  public String toString() {
    return returns()
        + discounted().map(returns -> " (discounted " + returns + ")").orElse("")
        + (cut == 0
            ? ""
            : String.format(
                Locale.ROOT, " (%d of %d cut at %,d steps)", cut, totals.length, longest));
  }
}
