package io.relata.rl.learning;

import io.relata.data.FactorGraph;
import io.relata.policy.shared.experience.StateDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A sequence of a batch, with sums of its own, so that none depends on which thread had which.
 *
 * @param first its first step's position in the batch
 * @param constants how many its instance has
 */
record Sequence<T>(
    int first, List<T> steps, List<StateDraws> experiences, int constants, Tally sums) {
  /** The longest first, and then by their constants, whose work neighbours can share. */
  static <T extends io.relata.rl.learning.Experience> List<Sequence<T>> of(
      Batch<T> batch, boolean recurrent) {
    // Shuffled steps are not in cache. In loops this short, the processor waits for many at once.
    StateDraws[] experiences = new StateDraws[batch.size()];
    for (int i = 0; i < experiences.length; i++) {
      experiences[i] = batch.steps().get(i).taken.experience();
    }
    FactorGraph[] graphs = new FactorGraph[experiences.length];
    for (int i = 0; i < graphs.length; i++) {
      graphs[i] = experiences[i].input().graph();
    }
    int[] constants = new int[graphs.length];
    for (int i = 0; i < graphs.length; i++) {
      constants[i] = graphs[i].tables().get(0).size();
    }
    List<Sequence<T>> sequences = new ArrayList<>(experiences.length);
    for (int first = 0; first < experiences.length; ) {
      List<T> steps =
          recurrent ? batch.sequences().get(sequences.size()) : List.of(batch.steps().get(first));
      sequences.add(
          new Sequence<>(
              first,
              steps,
              recurrent
                  ? Arrays.asList(experiences).subList(first, first + steps.size())
                  : List.of(experiences[first]),
              constants[first],
              new Tally()));
      first += steps.size();
    }
    sequences.sort(
        Comparator.comparingLong(
            one -> ((long) -one.steps.size() << Integer.SIZE) + one.constants));
    return sequences;
  }
}
