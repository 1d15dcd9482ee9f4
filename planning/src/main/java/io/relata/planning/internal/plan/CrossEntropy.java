package io.relata.planning.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * iCEM (Pinneri et al., 2020): fits a Gaussian to the best of some plans again and again, with
 * noise that is correlated in time, and keeps its elites. Each turn takes a part of the best plan.
 */
final class CrossEntropy implements Improver {
  private static final int ROUNDS = 4;
  private static final int FIRST_POPULATION = 24;
  private static final int ELITES = 4;
  private static final double MOMENTUM = 0.2;

  private final MutationSampler sampler;
  private final RandomGenerator random;

  /** Some knobs of some consecutive moves. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Part(int first, int span, int[] entries) {}

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Trial(double[] knobs, Move[] plan, double score) {}

  CrossEntropy(MutationSampler sampler) {
    this.sampler = sampler;
    random = sampler.random();
  }

  @Override
  public void improve(Scenarios scenarios) {
    Move[] plan = scenarios.plan();
    Part part = part(plan.length, scenarios.controls().size);
    double[] mean = knobs(plan, part);
    double[] deviations = new double[mean.length];
    Arrays.fill(deviations, sampler.size());
    double correlation = Math.exp(-1.0 / sampler.span(part.span()));
    List<Trial> elites = new ArrayList<>(List.of(new Trial(mean.clone(), plan, scenarios.value())));
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < FIRST_POPULATION - round * ELITES && !scenarios.isSpent(); i++) {
        elites.add(
            trial(
                scenarios,
                part,
                i == 0 && round > 0
                    ? mean
                    : drawn(mean, deviations, part.entries().length, correlation)));
      }
      elites.sort(Comparator.comparingDouble(trial -> -trial.score()));
      elites.subList(Math.min(ELITES, elites.size()), elites.size()).clear();
      refit(elites, mean, deviations);
    }
    if (scenarios.isBeatenBy(elites.get(0).score())) {
      scenarios.adopt(elites.get(0).plan());
    }
  }

  private Part part(int length, int size) {
    boolean whole = random.nextInt(3) == 0;
    int first = whole ? 0 : sampler.step(length);
    return new Part(
        first,
        whole ? length : sampler.span(length - first),
        random.nextBoolean()
            ? IntStream.range(0, size).toArray()
            : random.ints(sampler.span(size), 0, size).distinct().toArray());
  }

  private static double[] knobs(Move[] plan, Part part) {
    double[] knobs = new double[part.span() * part.entries().length];
    Arrays.setAll(
        knobs,
        at ->
            plan[part.first() + at / part.entries().length]
                .knobs()[part.entries()[at % part.entries().length]]);
    return knobs;
  }

  private double[] drawn(double[] mean, double[] deviations, int width, double correlation) {
    double[] noise = new double[mean.length];
    double fresh = Math.sqrt(1 - correlation * correlation);
    for (int at = 0; at < noise.length; at++) {
      noise[at] =
          at < width
              ? random.nextGaussian()
              : correlation * noise[at - width] + fresh * random.nextGaussian();
    }
    Arrays.setAll(noise, at -> mean[at] + deviations[at] * noise[at]);
    return noise;
  }

  private static Trial trial(Scenarios scenarios, Part part, double[] values) {
    Move[] plan = scenarios.plan().clone();
    for (int t = part.first(), at = 0; t < part.first() + part.span(); t++) {
      double[] knobs = plan[t].knobs().clone();
      for (int entry : part.entries()) {
        knobs[entry] = values[at++];
      }
      plan[t] = scenarios.controls().move(knobs);
    }
    return new Trial(knobs(plan, part), plan, scenarios.score(plan));
  }

  private static void refit(List<Trial> elites, double[] mean, double[] deviations) {
    for (int at = 0; at < mean.length; at++) {
      double sum = 0;
      double squares = 0;
      for (Trial elite : elites) {
        double offset = elite.knobs()[at] - mean[at];
        sum += offset / elites.size();
        squares += offset * offset / elites.size();
      }
      mean[at] += (1 - MOMENTUM) * sum;
      deviations[at] +=
          (1 - MOMENTUM) * (Math.sqrt(Math.max(0, squares - sum * sum)) - deviations[at]);
    }
  }
}
