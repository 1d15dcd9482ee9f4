package io.relata.rl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.math.Stats;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.experience.Experience;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.Harvest;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.Taken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A transition with what the update aims at.
 *
 * @param advantage standardised within the transition's group
 * @param target the return that the critic should predict
 * @param targetScale the size of the group's targets, which the critic's error is measured in
 */
record Sample(Taken transition, double advantage, double target, double targetScale) {
  private static final int SMALLEST_GROUP = 8;

  /**
   * In the rollout's order. Normalising by group keeps instances with large rewards from drowning
   * the others.
   */
  static List<Sample> of(Harvest rollout, double lambda) {
    List<Sample> raw = new ArrayList<>();
    for (Segment segment : rollout.segments()) {
      double[] advantages = segment.advantages(lambda);
      for (int t = 0; t < advantages.length; t++) {
        Taken step = segment.transitions().get(t);
        raw.add(new Sample(step, advantages[t], step.value() + advantages[t], 1));
      }
    }
    Map<Integer, UnaryOperator<Sample>> normalisers = new HashMap<>();
    Multimaps.index(raw, sample -> sample.transition.group())
        .asMap()
        .forEach(
            (group, members) ->
                normalisers.put(
                    group, normaliser(members.size() < SMALLEST_GROUP ? raw : members)));
    return raw.stream()
        .map(sample -> requireNonNull(normalisers.get(sample.transition.group())).apply(sample))
        .toList();
  }

  private static UnaryOperator<Sample> normaliser(Collection<Sample> reference) {
    Stats advantages = Stats.of(reference.stream().mapToDouble(Sample::advantage));
    Stats targets = Stats.of(reference.stream().mapToDouble(Sample::target));
    // The critic's error is part of the scale, so that constant targets do not make it zero.
    double errorSize = Math.hypot(advantages.mean(), advantages.populationStandardDeviation());
    double targetScale =
        Math.max(
            Math.max(targets.populationStandardDeviation(), errorSize),
            0.01 * Math.abs(targets.mean()));
    double spread = advantages.populationStandardDeviation() + 1e-4 * targetScale;
    return sample ->
        new Sample(
            sample.transition,
            spread > 0 ? (sample.advantage - advantages.mean()) / spread : 0,
            sample.target,
            targetScale > 0 ? targetScale : 1);
  }

  Input input() {
    return experience().input();
  }

  Experience experience() {
    return transition.experience();
  }

  void pack(ExperiencePacker out) {
    transition.pack(out);
    DoubleStream.of(advantage, target, targetScale).forEach(out::real);
  }

  static Sample unpack(ExperienceUnpacker in) {
    return new Sample(Taken.unpack(in), in.real(), in.real(), in.real());
  }

  /** Divides the rollout's samples into runs of consecutive steps of one episode. */
  static List<List<Sample>> sequences(Harvest rollout, List<Sample> samples, int longest) {
    List<List<Sample>> sequences = new ArrayList<>();
    int first = 0;
    for (Segment segment : rollout.segments()) {
      int end = first + segment.transitions().size();
      Lists.partition(samples.subList(first, end), longest)
          .forEach(sequence -> sequences.add(List.copyOf(sequence)));
      first = end;
    }
    return sequences;
  }
}
