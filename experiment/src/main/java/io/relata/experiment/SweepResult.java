package io.relata.experiment;

import com.google.common.collect.ImmutableMap;
import io.relata.rl.Budget;
import io.relata.rl.Returns;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a {@link Sweep} came to.
 *
 * @param trials all of them, in order
 * @param ranking the settings that had the whole budget, the best first
 * @param differences of each variant, or point of a grid, from the first; none for a search
 */
public record SweepResult(
    List<Outcome> trials, List<Standing> ranking, List<Difference> differences) {
  public SweepResult {
    differences = List.copyOf(differences);
    trials = List.copyOf(trials);
    ranking = List.copyOf(ranking);
  }

  /**
   * One trial.
   *
   * @param returns over the validation instances; absent if it failed
   * @param baselines the same for no-op, random and the problem's own, where they can play
   * @param error why it failed, or else empty
   */
  public record Outcome(
      String domain,
      long seed,
      Variant variant,
      Budget budget,
      Path folder,
      Optional<Returns> returns,
      Map<String, Returns> baselines,
      String error) {
    public Outcome {
      baselines = ImmutableMap.copyOf(baselines);
    }

    public RunSettings settings() {
      return variant.settings();
    }
  }

  /**
   * The interquartile mean of some settings' trials, with its 95% bootstrap interval. Over several
   * domains, a trial's score is its place from 0 to 1 between its domain's worst and best return;
   * in one, it is the return.
   *
   * @param failures trials that count as the worst of their domain
   */
  public record Standing(Variant variant, double score, double low, double high, int failures) {
    public RunSettings settings() {
      return variant.settings();
    }
  }

  /**
   * How much more a variant scores than the first, where 0 is the better of no-op and random, and 1
   * the best trial of the two. The intervals cover the training seeds.
   */
  public record Difference(Variant variant, Interval overall, Map<String, Interval> domains) {
    public Difference {
      domains = ImmutableMap.copyOf(domains);
    }
  }
}
