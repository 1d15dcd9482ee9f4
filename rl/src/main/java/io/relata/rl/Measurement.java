package io.relata.rl;

import com.google.common.collect.Streams;
import io.relata.data.Episode;
import io.relata.model.Step;
import io.relata.rl.internal.collect.EpisodeResult;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/** What some episodes of a policy came to. Immutable. */
public final class Measurement {
  private final List<EpisodeResult> episodes;
  private final double discount;

  Measurement(List<EpisodeResult> episodes, double discount) {
    this.episodes = List.copyOf(episodes);
    this.discount = discount;
  }

  /** Of episodes that were played to their ends. */
  public static Measurement of(List<Episode> episodes, double discount) {
    return new Measurement(
        episodes.stream()
            .map(
                episode ->
                    new EpisodeResult(
                        episode.totalReward(),
                        episode.discountedReward(discount),
                        episode.steps().size(),
                        Streams.findLast(episode.steps().stream())
                            .filter(last -> !last.observation().isFinal())
                            .map(Step::status)
                            .orElse(Step.Status.TERMINATED),
                        episode.steps().stream().anyMatch(Step::isFallback)))
            .toList(),
        discount);
  }

  /** The plain sums of rewards. */
  public Returns returns() {
    return Returns.of(episodes.stream().mapToDouble(EpisodeResult::reward).toArray());
  }

  /**
   * The sums by the environment's discount, if that is below 1. They are then what learners and
   * search maximise.
   */
  public Optional<Returns> discounted() {
    return discount < 1
        ? Optional.of(
            Returns.of(episodes.stream().mapToDouble(EpisodeResult::discountedReward).toArray()))
        : Optional.empty();
  }

  /**
   * How many episodes were cut off before their task was over, by the evaluation or by the
   * environment's own limit. Their returns count up to there.
   */
  public int cut() {
    return count(played -> played.status() != Step.Status.TERMINATED);
  }

  /** How many episodes had an action that the environment found illegal, and replaced. */
  public int illegal() {
    return count(EpisodeResult::isIllegal);
  }

  /** Those that the evaluation itself cut off. */
  int givenUp() {
    return count(played -> played.status() == Step.Status.RUNNING);
  }

  private int count(Predicate<EpisodeResult> test) {
    return (int) episodes.stream().filter(test).count();
  }

  /** The steps of the longest episode. */
  public int longest() {
    return episodes.stream().mapToInt(EpisodeResult::length).max().orElse(0);
  }

  @Override
  public String toString() {
    return returns()
        + discounted().map(returns -> " (discounted " + returns + ")").orElse("")
        + (cut() == 0
            ? ""
            : String.format(
                Locale.ROOT, " (%d of %d cut at %,d steps)", cut(), episodes.size(), longest()))
        + (illegal() == 0 ? "" : " (illegal in " + illegal() + " of " + episodes.size() + ")");
  }
}
