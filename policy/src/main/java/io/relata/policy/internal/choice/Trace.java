package io.relata.policy.internal.choice;

import io.relata.policy.internal.NotFiniteException;
import java.util.List;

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
      some.differentiate(outputs, slopes.logProbabilities(), first, slopes.entropy(), gradient);
      first += some.count();
    }
  }
}
