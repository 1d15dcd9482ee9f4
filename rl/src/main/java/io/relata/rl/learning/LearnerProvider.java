package io.relata.rl.learning;

/**
 * A way to learn. It writes the update, and is given collecting, the network's passes, the
 * optimiser, metrics and checkpoints.
 *
 * <p>List your own in {@code META-INF/services/io.relata.rl.learning.LearnerProvider}, and the
 * setting {@code learner} can name it. From Java, pass it to {@code new Learner}.
 *
 * @param <S> its settings. Each component is a setting, with the learner's name and a dot before
 *     its own.
 */
public interface LearnerProvider<S extends Record> {
  /** Letters, digits and hyphens, starting with a letter. */
  String name();

  S defaults();

  /**
   * How a round is collected. Unless this is overridden, 16 environments take 64 steps, with the
   * task's own discount.
   */
  default Collecting collecting(S settings) {
    return Collecting.of(16, 64, 1);
  }

  /**
   * Prepares a run, or one that is about to be restored from a checkpoint. Whatever must last from
   * one round to the next has to come from the setup, or a resumed run will differ.
   */
  Update begin(S settings, Setup setup);
}
