package io.relata.rl;

import io.relata.model.BadInputException;
import io.relata.model.Predicate;
import io.relata.policy.Agent;
import io.relata.rl.internal.collect.Plan;

/**
 * Soft actor-critic for boolean and enum actions (Christodoulou, 2019), with a replay buffer of
 * graphs.
 */
public final class Sac extends Learner {
  private static final int ENVIRONMENTS = 16;
  private static final int ROLLOUT_STEPS = 16;

  private final SacConfig config;

  public Sac(SacConfig config) {
    this(config, Run.FIRST);
  }

  private Sac(SacConfig config, Run run) {
    super(run);
    this.config = config;
  }

  @Override
  Learner with(Run run) {
    return new Sac(config, run);
  }

  @Override
  Plan collection() {
    return new Plan(ENVIRONMENTS, ROLLOUT_STEPS, config.discount(), null);
  }

  @Override
  Update begin(Agent agent, long seed) {
    for (Predicate action : agent.model().predicates()) {
      if (action.role() == Predicate.Role.ACTION && action.range().isNumeric()) {
        throw new BadInputException(
            "soft actor-critic takes no numeric actions, such as '" + action + "'; use ppo");
      }
    }
    return new SacUpdate(config, agent.actorCritic(), seed);
  }

  @Override
  String name() {
    return "sac";
  }

  @Override
  Record settings() {
    return config;
  }
}
