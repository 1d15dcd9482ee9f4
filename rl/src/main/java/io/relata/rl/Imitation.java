package io.relata.rl;

import io.relata.model.Policy;
import io.relata.rl.internal.imitation.ImitationUpdate;
import io.relata.rl.internal.imitation.Replay;
import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import java.util.function.DoubleUnaryOperator;

/**
 * Learns to choose what a teacher chooses, and to predict the returns that followed. The teacher is
 * any {@link Policy}: a rule, another agent, or a search that the agent itself guides.
 */
public final class Imitation extends Learner {
  private static final int ENVIRONMENTS = 16;

  private Imitation(LearnerProvider<ImitationConfig> provider, ImitationConfig config) {
    super(provider, config);
  }

  /** Behaviour cloning: the teacher plays. Several threads may call it at once. */
  public static Imitation cloning(Policy teacher, ImitationConfig config) {
    return new Imitation(new Provider("cloning", teacher, progress -> 0, progress -> 1), config);
  }

  /** Behaviour cloning of recorded episodes. Train it on {@link Tasks#recorded}. */
  public static Imitation ofRecordings(ImitationConfig config) {
    return cloning(Replay.TEACHER, config);
  }

  /**
   * DAgger (Ross et al., 2011): more and more the agent plays, and the teacher says what it should
   * have done.
   */
  public static Imitation dagger(Policy teacher, ImitationConfig config) {
    // Without random actions, a teacher that the agent guides never gets to see what both avoid.
    return new Imitation(
        new Provider(
            "dagger",
            teacher,
            progress -> 0.3 * (1 - progress),
            progress -> Math.max(0, 1 - 2 * progress)),
        config);
  }

  private record Provider(
      String name,
      Policy teacher,
      DoubleUnaryOperator randomShare,
      DoubleUnaryOperator teacherShare)
      implements LearnerProvider<ImitationConfig> {
    @Override
    public ImitationConfig defaults() {
      return ImitationConfig.defaults();
    }

    @Override
    public Collecting collecting(ImitationConfig config) {
      return Collecting.of(ENVIRONMENTS, config.rolloutSteps(), PpoConfig.defaults().discount())
          .withTeacher(teacher, randomShare, teacherShare);
    }

    @Override
    public Update begin(ImitationConfig config, Setup setup) {
      return new ImitationUpdate(setup, config.bufferSize(), config.reuse(), config.learningRate());
    }
  }
}
