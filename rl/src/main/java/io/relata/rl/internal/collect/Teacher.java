package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Policy;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A policy that labels every state, as in DAgger. The shares are functions of the run's progress.
 *
 * @param randomShare of the steps, in which a random action is taken
 * @param teacherShare of the others, in which the teacher's is
 */
public record Teacher(
    Policy policy, DoubleUnaryOperator randomShare, DoubleUnaryOperator teacherShare)
    implements Demonstrator {
  @Override
  public Optional<ExpertLabel> label(int task, long seed, RunningEpisode episode, double progress) {
    Action shown = episode.ask(policy);
    RandomGenerator random = episode.random();
    Action taken =
        random.nextDouble() < randomShare.applyAsDouble(progress)
            ? Policy.random().act(episode.observation(), random)
            : random.nextDouble() < teacherShare.applyAsDouble(progress) ? shown : null;
    return Optional.of(new ExpertLabel(shown, taken));
  }
}
