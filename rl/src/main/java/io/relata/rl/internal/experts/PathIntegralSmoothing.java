package io.relata.rl.internal.experts;

import com.google.common.collect.Lists;
import io.relata.model.Dynamics;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves a trajectory away from the edges that a best plan grazes, by tracking it many times with
 * noise, and going towards the runs that earned more (PI2; Theodorou et al., 2010).
 */
record PathIntegralSmoothing(Dynamics dynamics, FeedbackGains gains, double discount) {
  private static final int RUNS = 64;
  private static final int MOST_ROUNDS = 40;
  // In the actions' units.
  private static final double NOISE = 0.2;

  /** Takes about so many steps. The trajectory stays as it is unless the new one does better. */
  Trajectory smoothed(Trajectory first, long steps) {
    long rounds = Math.min(MOST_ROUNDS, steps / RUNS / first.length());
    Trajectory nominal = first;
    for (int round = 0; round < rounds; round++) {
      nominal = improved(nominal, runs(nominal, Seeds.split(first.seed(), round)));
    }
    return rounds > 0
            && meanWorth(runs(nominal, ~first.seed())) > meanWorth(runs(first, ~first.seed()))
        ? nominal
        : first;
  }

  private double meanWorth(List<Trajectory> runs) {
    return runs.stream().mapToDouble(run -> run.worth(dynamics, discount)).average().orElseThrow();
  }

  /** The mean of the better runs. Simulated anew, it might fall off an edge that they all pass. */
  private Trajectory improved(Trajectory nominal, List<Trajectory> runs) {
    double usual = meanWorth(runs);
    List<Trajectory> better =
        runs.stream().filter(run -> run.worth(dynamics, discount) > usual).toList();
    return better.isEmpty()
        ? nominal
        : new Trajectory(
            means(Lists.transform(better, Trajectory::states)),
            means(Lists.transform(better, Trajectory::actions)),
            nominal.seed());
  }

  /** By step. An entry on which all runs agree stays exact. */
  private static List<double[]> means(List<List<double[]>> runs) {
    List<double[]> means = new ArrayList<>();
    for (int step = 0; step < runs.get(0).size(); step++) {
      double[] mean = runs.get(0).get(step).clone();
      for (int run = 1; run < runs.size(); run++) {
        for (int i = 0; i < mean.length; i++) {
          mean[i] += (runs.get(run).get(step)[i] - mean[i]) / (run + 1);
        }
      }
      means.add(mean);
    }
    return means;
  }

  private List<Trajectory> runs(Trajectory nominal, long seed) {
    return IntStream.range(0, RUNS)
        .mapToObj(
            run ->
                nominal.followedBy(
                    dynamics,
                    (state, step) ->
                        gains.noisy(
                            gains.action(nominal, step, state),
                            NOISE,
                            Seeds.split(seed, run),
                            step)))
        .toList();
  }
}
