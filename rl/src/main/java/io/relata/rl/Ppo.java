package io.relata.rl;

import io.relata.policy.Agent;
import io.relata.rl.internal.collect.Plan;

/** Proximal policy optimisation (Schulman et al., 2017) over environments of any mix of sizes. */
public final class Ppo extends Learner {
  private final PpoConfig config;

  public Ppo(PpoConfig config) {
    this(config, Run.FIRST);
  }

  private Ppo(PpoConfig config, Run run) {
    super(run);
    this.config = config;
  }

  @Override
  Learner with(Run run) {
    return new Ppo(config, run);
  }

  @Override
  Plan collection() {
    return new Plan(config.environments(), config.rolloutSteps(), config.discount(), null);
  }

  @Override
  Update begin(Agent agent, long seed) {
    return new PpoUpdate(config, agent.actorCritic());
  }

  @Override
  String name() {
    return "ppo";
  }

  @Override
  Record settings() {
    return config;
  }
}
