package io.relata.rl.learning;

import com.google.common.collect.Lists;
import io.relata.policy.shared.experience.Input;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Some steps, in sequences of consecutive ones. A recurrent network's gradient flows back through
 * each sequence; to any other, the sequences make no difference. Immutable.
 *
 * @param <T> the kind of step
 */
public final class Batch<T extends Experience> {
  private final List<List<T>> sequences;
  private final List<T> steps;

  private Batch(List<List<T>> sequences, List<T> steps) {
    this.sequences = sequences;
    this.steps = steps;
  }

  /** Each step as a sequence of its own. */
  public static <T extends Experience> Batch<T> of(List<T> steps) {
    return ofSequences(Lists.partition(steps, 1));
  }

  public static <T extends Experience> Batch<T> ofSequences(List<List<T>> sequences) {
    List<List<T>> kept = new ArrayList<>(sequences.size());
    List<T> steps = new ArrayList<>(sequences.size());
    for (List<T> sequence : sequences) {
      List<T> copy = List.copyOf(sequence);
      if (!copy.isEmpty()) {
        kept.add(copy);
      }
      for (int i = 0; i != copy.size(); i++) {
        steps.add(copy.get(i));
      }
    }
    return new Batch<>(Collections.unmodifiableList(kept), Collections.unmodifiableList(steps));
  }

  public List<List<T>> sequences() {
    return sequences;
  }

  /** One sequence after another. */
  public List<T> steps() {
    return steps;
  }

  /** The number of steps. */
  public int size() {
    return steps.size();
  }

  /** The same steps, in sequences of at most this length. */
  public Batch<T> cut(int longest) {
    return ofSequences(
        sequences.stream()
            .flatMap(sequence -> Lists.partition(sequence, longest).stream())
            .toList());
  }

  List<Input> inputs() {
    return steps.stream().map(step -> step.taken.experience().input()).toList();
  }
}
