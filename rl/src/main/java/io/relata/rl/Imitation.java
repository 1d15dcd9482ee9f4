package io.relata.rl;

import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.internal.collect.Guidance;
import io.relata.rl.internal.collect.Plan;
import io.relata.rl.internal.imitation.Replay;

/**
 * Learns to choose what a teacher chooses, and to predict the returns that followed. The teacher is
 * any {@link Policy}: a rule, another agent, or a search that the agent itself guides.
 */
public final class Imitation extends Learner {
  private static final int ENVIRONMENTS = 16;

  private final ImitationConfig config;
  private final Guidance guidance;

  private Imitation(ImitationConfig config, Guidance guidance, Run run) {
    super(run);
    this.config = config;
    this.guidance = guidance;
  }

  /** Behaviour cloning: the teacher plays. Several threads may call it at once. */
  public static Imitation cloning(Policy teacher, ImitationConfig config) {
    return new Imitation(config, new Guidance(teacher, false), Run.FIRST);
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
    return new Imitation(config, new Guidance(teacher, true), Run.FIRST);
  }

  @Override
  Learner with(Run run) {
    return new Imitation(config, guidance, run);
  }

  @Override
  Plan collection() {
    return new Plan(ENVIRONMENTS, config.rolloutSteps(), PpoConfig.defaults().discount(), guidance);
  }

  @Override
  Update begin(Agent agent, long seed) {
    return new ImitationUpdate(config, agent.actorCritic());
  }

  @Override
  String name() {
    return guidance.handOver() ? "dagger" : "cloning";
  }

  @Override
  Record settings() {
    return config;
  }
}
