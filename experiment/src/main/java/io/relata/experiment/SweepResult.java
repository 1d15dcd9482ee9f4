package io.relata.experiment;

import io.relata.rl.Budget;
import io.relata.rl.Returns;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What a {@link Sweep} came to.
 *
 * @param trials all of them, in order
 * @param ranking the settings that had the whole budget, the best first
 */
public record SweepResult(List<Outcome> trials, List<Standing> ranking) {
  public SweepResult {
    trials = List.copyOf(trials);
    ranking = List.copyOf(ranking);
  }

  /**
   * One trial.
   *
   * @param returns over the validation instances; absent if it failed
   * @param discounted the same by the instances' discounts, if one is below 1
   * @param error why it failed, or else empty
   */
  public record Outcome(
      String domain,
      long seed,
      RunSettings settings,
      Budget budget,
      Path folder,
      Optional<Returns> returns,
      Optional<Returns> discounted,
      String error) {
    /** The returns that training maximises, and that settings are ranked by. */
    public Optional<Returns> objective() {
      return discounted.or(() -> returns);
    }
  }

  /**
   * The interquartile mean of some settings' trials, with its 95% bootstrap interval. Over several
   * domains, a trial's score is its place from 0 to 1 between its domain's worst and best return;
   * in one, it is the return.
   *
   * @param failures trials that count as the worst of their domain
   */
  public record Standing(
      RunSettings settings, double score, double low, double high, int failures) {}
}
