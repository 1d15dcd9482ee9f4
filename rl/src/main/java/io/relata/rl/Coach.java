package io.relata.rl;

import io.relata.policy.Agent;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.rl.CoachConfig.Part;
import io.relata.rl.internal.advantages.ControlVariate;
import io.relata.rl.internal.advantages.Shac;
import io.relata.rl.internal.collect.AdvantageEstimator;
import io.relata.rl.internal.collect.RolloutSettings;
import io.relata.rl.internal.collect.SharedBaseline;
import io.relata.rl.internal.collect.TaskSampler;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.experts.Demonstrations;
import io.relata.rl.internal.experts.Experts;
import io.relata.rl.internal.experts.LqrPolicy;
import io.relata.rl.internal.experts.OpenLoopPlan;
import io.relata.rl.internal.experts.TrajectoryOptimisation;
import io.relata.rl.internal.probes.ProblemTraits;
import io.relata.rl.internal.selection.Selection;
import io.relata.rl.internal.selection.Selection.Candidate;
import io.relata.rl.internal.update.UpdateSettings;
import io.relata.support.shared.Seeds;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The parts of the {@link TrainingLoop}, as a {@link CoachConfig} sets them up for some tasks. */
final class Coach {
  // The share of a number's draws that repeat the noise of the steps around them.
  private static final double NOISE_CORRELATION = 0.8;
  // Of the budget, before the entropy bonus and that share decay.
  private static final double EXPLORING_SHARE = 0.2;

  private static final int PLAYS_OF_AN_INSTANCE = 8;

  final ProblemTraits traits;
  final TaskSampler sampler;
  final Experts experts;
  final Selection selection;
  private final CoachConfig config;
  private final Agent agent;

  Coach(CoachConfig config, Agent agent, Tasks tasks, long seed) {
    this.config = config;
    this.agent = agent;

    traits =
        new ProblemTraits(
            tasks.sources(),
            !config.equals(CoachConfig.NONE) && agent.model().hasNumericActions(),
            seed);
    sampler =
        tasks
            .maker()
            .map(
                maker ->
                    new TaskSampler(
                        tasks.sources(),
                        maker::make,
                        config.madeUpShare(),
                        config.largestScale(),
                        Seeds.split(seed, -6)))
            .orElseGet(() -> new TaskSampler(tasks.sources()));
    experts =
        new Experts(
            sampler,
            new Demonstrations(
                agent.model(),
                (task, plan) -> feedback(tasks.sources().only(task), plan, Seeds.split(seed, -4))),
            config.searchShare(),
            traits.hasDerivative() && config.has(Part.WARM_START)
                ? new TrajectoryOptimisation()
                : null,
            agent.actorCritic().backend().threads(),
            Seeds.split(seed, -3));
    selection = new Selection(agent, sampler, config.validations(), Seeds.split(seed, -1));
  }

  private Optional<LqrPolicy> feedback(EnvironmentFactory task, OpenLoopPlan plan, long seed) {
    // Feedback would move a number off its default, and so pay a fixed cost.
    return traits.hasDerivative()
            && config.has(Part.LQR)
            && agent.actorCritic().draws().optionalNumbers().isEmpty()
        ? LqrPolicy.along(plan, task, config.has(Part.SMOOTHING), seed)
        : Optional.empty();
  }

  /** For an agent that has learned nothing yet. */
  void probeStability(BooleanSupplier stop) {
    if (config.has(Part.NARROW_START)) {
      traits.probeStability(agent, stop);
    }
  }

  /** Before a run's first round, for a learner that collects so. */
  void probeRewards(RolloutSettings plan, BooleanSupplier stop) {
    if (config.has(Part.SHARED_BASELINE)
        && plan.teacher() == null
        && !plan.isAhead()
        && plan.environments() > 1) {
      traits.probeRewards(sampler.validated(), stop);
    }
  }

  Optional<SharedBaseline> sharedBaseline() {
    return traits.paysAtTheEnd()
        ? Optional.of(new SharedBaseline(PLAYS_OF_AN_INSTANCE, config.has(Part.SELF_LABELLING)))
        : Optional.empty();
  }

  /** An imitation is never so exact that an unstable system forgives it. */
  boolean asksExperts() {
    return experts.isOn() && !traits.isUnstable();
  }

  boolean usesGradients() {
    return traits.hasDerivative() && config.gradientShare() > 0;
  }

  /**
   * Gradients take each draw for independent: pathwise ones strictly, and PPO's nearly enough while
   * it explores.
   */
  double noiseCorrelation(double progress) {
    return config.has(Part.CORRELATED_NOISE) && !usesGradients()
        ? NOISE_CORRELATION * exploration(progress)
        : 0;
  }

  private static double exploration(double progress) {
    return Math.pow(Math.min(1, (1 - progress) / (1 - EXPLORING_SHARE)), 3);
  }

  /** For a rollout that this network plays. */
  AdvantageEstimator estimator(ActorCritic player, double progress) {
    AdvantageEstimator pathwise =
        usesGradients()
            ? new Shac(player, shac(), traits.isUnstable(), progress)
            : AdvantageEstimator.PLAIN;
    if (traits.chanceReward() > 0) {
      return ControlVariate.forRareRewards(pathwise);
    }
    // With numbers, a copy may explode, and the critic knows nothing of such states.
    return config.alternatives() == 0 || traits.hasNumbers() || traits.paysAtTheEnd()
        ? pathwise
        : new ControlVariate(pathwise, player, config.alternatives());
  }

  private Shac.Options shac() {
    return new Shac.Options(
        config.gradientShare(),
        config.gradientLambda(),
        config.has(Part.GRADIENT_CLIPPING),
        config.has(Part.FINITE_DIFFERENCES),
        config.has(Part.GRADIENT_TRUST),
        config.has(Part.SCALE_FLOOR));
  }

  /** Is told the size of the rare rewards that training has met, or 0. */
  void probeChance(double rareReward, BooleanSupplier stop) {
    if (config.alternatives() > 0 && config.has(Part.EXPECTED_REWARD)) {
      traits.probeChance(rareReward, stop);
    }
  }

  UpdateSettings updates() {
    return new UpdateSettings(
        config.rotation(),
        config.weightDecay(),
        config.imitationWeight(),
        config.has(Part.LOG_BARRIER),
        config.has(Part.ADAPTIVE_RATE),
        traits.isUnstable());
  }

  /**
   * A bonus that lasts keeps a policy from the fine choices, and one that goes at once from finding
   * good ones.
   */
  double entropyShare(double progress) {
    double share = traits.paysAtTheEnd() ? SharedBaseline.ENTROPY_SHARE : 1;
    return config.has(Part.ENTROPY_DECAY) ? share * exploration(progress) : share;
  }

  Set<Candidate> candidates(boolean maySample) {
    Set<Candidate> candidates = EnumSet.noneOf(Candidate.class);
    if (config.validations() > 0) {
      candidates.add(Candidate.EARLIER);
    }
    if (maySample) {
      candidates.add(Candidate.SAMPLING);
    }
    if (config.validations() > 0
        && config.has(Part.CONSTANT_POLICY)
        && agent.actorCritic().hasRealActions()) {
      candidates.add(Candidate.CONSTANT);
    }
    return candidates;
  }

  void pack(ExperienceWriter out) {
    traits.pack(out);
    selection.pack(out);
    experts.pack(out);
  }

  /** From versions 1 and 2, the experts start anew. */
  void unpack(ExperienceReader in) {
    if (in.version() >= 3) {
      traits.unpack(in);
      selection.unpack(in);
      experts.unpack(in);
    } else if (!config.equals(CoachConfig.NONE)) {
      // The counts of validations, searches and episodes.
      in.integer();
      in.integer();
      in.whole();
      traits.unpack(in);
      selection.unpack(in);
    }
  }
}
