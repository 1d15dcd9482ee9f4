package io.relata.rl.internal.experts;

import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import io.relata.model.Dynamics;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves a course away from the edges that a best plan grazes, by following it many times with
 * random pushes, and going towards the runs that earned more (Theodorou et al., 2010).
 */
record PathIntegralSmoothing(Dynamics dynamics, FeedbackGains steering, double discount) {
  private static final int RUNS = 64;
  private static final int FEW_RUNS = 7;
  private static final int MOST_ROUNDS = 40;
  // In the actions' units.
  private static final double PUSH = 0.2;

  private record Run(List<double[]> states, List<double[]> actions, double worth) {}

  /** Takes about so many steps. The course stays as it is unless the new one does better. */
  Trajectory widen(Trajectory first, long steps, long seed) {
    long rounds = Math.min(MOST_ROUNDS, steps / RUNS / first.length());
    Trajectory course = first;
    for (int round = 0; round < rounds; round++) {
      course = improved(course, runs(course, Seeds.split(seed, round)));
    }
    return rounds > 0 && worths(runs(course, ~seed)).mean() > worths(runs(first, ~seed)).mean()
        ? course
        : first;
  }

  private static Stats worths(List<Run> runs) {
    return Stats.of(runs.stream().mapToDouble(Run::worth));
  }

  /** The mean of the better runs. Simulated anew, it might fall off an edge that they all pass. */
  private static Trajectory improved(Trajectory course, List<Run> runs) {
    double usual = worths(runs).mean();
    List<Run> better = runs.stream().filter(run -> run.worth() > usual).toList();
    return better.isEmpty()
        ? course
        : new Trajectory(
            means(Lists.transform(better, Run::states)),
            means(Lists.transform(better, Run::actions)),
            course.seed());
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

  private List<Run> runs(Trajectory course, long seed) {
    return IntStream.range(0, RUNS)
        .mapToObj(run -> run(course, PUSH, Seeds.split(seed, run)))
        .toList();
  }

  /** The median worth of a few runs that are pushed so hard. */
  double worth(Trajectory course, double push) {
    return Quantiles.median()
        .compute(
            IntStream.range(0, FEW_RUNS)
                .mapToDouble(run -> run(course, push, run).worth())
                .toArray());
  }

  private Run run(Trajectory course, double push, long seed) {
    List<double[]> actions = new ArrayList<>();
    List<double[]> states = new ArrayList<>();
    double[] state = course.states().get(0);
    double worth = 0;
    double weight = 1;
    for (int step = 0; step < course.length(); step++) {
      double[] action = steering.pushed(steering.action(course, step, state), push, seed, step);
      states.add(state);
      actions.add(action);
      double[] next = new double[state.length];
      double reward = dynamics.step(state, action, course.seed(step), next);
      worth += weight == 0 ? 0 : weight * reward;
      weight *= dynamics.isTerminal(next) ? 0 : discount;
      state = next;
    }
    return new Run(states, actions, worth);
  }
}
