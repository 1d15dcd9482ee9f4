package io.relata.rl.internal.advantages;

import com.google.common.collect.Lists;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.StepRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A segment as some weights see it, beside how it was played.
 *
 * @param now with those weights' probabilities and values
 */
public record Reevaluation(Segment played, Segment now) {
  /** By the weights that played it. */
  public static Reevaluation unchanged(Segment segment) {
    return new Reevaluation(segment, segment);
  }

  /** By a network's present weights. */
  public static Reevaluation by(ActorCritic network, Segment segment) {
    List<StepRecord> steps = new ArrayList<>();
    new Gradients(network)
        .score(
            Lists.transform(segment.transitions(), StepRecord::experience),
            (outputs, value) -> {
              StepRecord step = segment.transitions().get(steps.size());
              steps.add(step.withScores(step.experience().trace().score(outputs, value)));
            });
    Input last = segment.last();
    return new Reevaluation(
        segment, new Segment(steps, last == null ? 0 : network.values(List.of(last))[0], last));
  }

  public double[] advantages(double lambda) {
    return now.advantages(lambda, step -> Math.exp(Arrays.stream(logRatios(step)).sum()));
  }

  /** For each draw of a step. */
  public double[] logRatios(int step) {
    double[] before = played.transitions().get(step).scores().logProbabilities();
    double[] ratios = now.transitions().get(step).scores().logProbabilities().clone();
    for (int draw = 0; draw < ratios.length; draw++) {
      ratios[draw] = ratios[draw] == before[draw] ? 0 : ratios[draw] - before[draw];
    }
    return ratios;
  }
}
