package io.relata.rl.internal.probes;

import com.google.common.collect.Lists;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Environment;
import io.relata.policy.Agent;
import io.relata.policy.shared.ExperienceReader;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Seeds;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What is known of the problem beyond its model. The parts of the training loop go by it. */
public final class ProblemTraits {
  private final EnvironmentFactory tasks;
  private final long seed;
  private final boolean hasNumbers;
  private final boolean hasDerivative;
  private boolean isUnstable;
  private boolean paysAtTheEnd;
  private boolean probedChance;
  private volatile double chanceReward;

  public ProblemTraits(EnvironmentFactory tasks, boolean mayHaveNumbers, long seed) {
    this.tasks = tasks;
    this.seed = seed;
    // Starting an environment may start a process.
    Environment environment = mayHaveNumbers ? tasks.create(0, seed) : null;
    try {
      hasNumbers =
          environment != null
              && environment.reset(seed).instance().actionRows().space().hasNumbers();
      hasDerivative = hasNumbers && environment instanceof DifferentiableEnvironment;
    } finally {
      if (environment != null) {
        environment.close();
      }
    }
  }

  /** Whether some action takes a number. */
  public boolean hasNumbers() {
    return hasNumbers;
  }

  /** By those numbers. */
  public boolean hasDerivative() {
    return hasDerivative;
  }

  /** Whether reals that are drawn from all of their range blow the system up. */
  public boolean isUnstable() {
    return isUnstable;
  }

  /** Whether all its rewards are {@link FinalRewards}. */
  public boolean paysAtTheEnd() {
    return paysAtTheEnd;
  }

  public void probeRewards(List<Integer> some, BooleanSupplier stop) {
    paysAtTheEnd =
        !hasNumbers
            && FinalRewards.areAll(Lists.transform(some, tasks::only), Seeds.split(seed, -7), stop);
  }

  /** The size of the rare, large rewards that come by chance within a step, or 0. */
  public double chanceReward() {
    return chanceReward;
  }

  /** Narrows the reals of an agent that has learned nothing, if the system is unstable. */
  public void probeStability(Agent agent, BooleanSupplier stop) {
    isUnstable = StabilityProbe.calm(agent, tasks, Seeds.split(seed, -5), stop);
  }

  /** Once in a run, when training has first met a rare reward. */
  public void probeChance(double rareReward, BooleanSupplier stop) {
    if (!probedChance && rareReward > 0) {
      probedChance = true;
      chanceReward =
          ChanceRewards.occur(tasks, rareReward, Seeds.split(seed, -2), stop) ? rareReward : 0;
    }
  }

  public void pack(BinaryWriter out) {
    out.flag(isUnstable);
    out.flag(probedChance);
    out.real(chanceReward);
    out.flag(paysAtTheEnd);
  }

  public void unpack(ExperienceReader in) {
    if (in.version() < 3) {
      // The return at which an unstable system's episodes were ended.
      isUnstable = Double.isFinite(in.real());
      return;
    }
    isUnstable = in.flag();
    probedChance = in.flag();
    chanceReward = in.real();
    paysAtTheEnd = in.version() >= 5 && in.flag();
  }
}
