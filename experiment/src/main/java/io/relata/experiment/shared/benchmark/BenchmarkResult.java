package io.relata.experiment.shared.benchmark;

import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;
import java.util.List;
import java.util.Locale;

/**
 * What a {@link Benchmark} came to. On an instance, a player's score is its gain over the better of
 * no-op and random, as a share of the better player's.
 *
 * @param planner its name in the table
 */
public record BenchmarkResult(String planner, List<Line> domains, Line mean) {
  public BenchmarkResult {
    domains = List.copyOf(domains);
  }

  /**
   * How a return compares with the planner's. It is level within two standard errors of the
   * difference, and within 2% of the planner's gain over the floor.
   */
  public enum Verdict {
    AHEAD,
    LEVEL,
    BEHIND;

    @JsonValue
    @Override
    public String toString() {
      return JsonText.name(this);
    }
  }

  /**
   * The mean returns on one instance.
   *
   * @param floor the better of no-op and random
   */
  public record Test(
      String instance, double floor, double agent, double planner, Verdict verdict) {}

  /** A score with its 95% interval. */
  public record Score(double score, double low, double high) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.2f (%.2f to %.2f)", score, low, high);
    }
  }

  /**
   * The scores of a domain, or the means over all.
   *
   * @param tests none for the means
   */
  public record Line(String name, Score agent, Score planner, List<Test> tests) {
    public Line {

      tests = List.copyOf(tests);
    }
  }
}
