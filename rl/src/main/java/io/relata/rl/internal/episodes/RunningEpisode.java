package io.relata.rl.internal.episodes;

import com.google.common.base.Suppliers;
import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.model.AsyncEnvironment;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.model.shared.Suggestions;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.Memory;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One episode in progress, with the random numbers that its policy draws from. */
public final class RunningEpisode {
  // Of the future, what a step loses at first where there is no horizon.
  private static final double IMPATIENCE = 0.01;

  // An episode that may never end must not fill the memory.
  private static final int MOST_KEPT = 20_000;

  /** How much of its past an episode keeps. */
  public enum Keeps {
    NOTHING,
    ACTIONS,
    STEPS
  }

  private final Environment environment;
  private final long policySeed;
  private final Keeps keeps;
  private final Observation initial;
  private final List<Action> actions = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final Supplier<Optional<EpisodeModel>> model;
  private RandomGenerator random;
  private Observation observation;
  private @Nullable Memory memory;
  private @Nullable Policy player;
  private boolean over;
  private boolean illegal;
  private Step.Status status;
  private double totalReward;
  private double discountedReward;
  private double weight = 1;
  private int length;

  public RunningEpisode(Environment environment, long seed, Keeps keeps) {
    this(environment, seed, 0, keeps);
  }

  /** The plays of one seed share the reset, but not the policy's random numbers. */
  public RunningEpisode(Environment environment, long seed, int play, Keeps keeps) {
    this.environment = environment;
    this.keeps = keeps;
    policySeed = Seeds.split(seed, play == 0 ? 1 : -play);
    random = new SplittableRandom(Seeds.split(policySeed, 0));
    initial = environment.reset(Seeds.split(seed, 0));
    observation = initial;
    over = observation.isFinal();
    status = over ? Step.Status.TERMINATED : Step.Status.RUNNING;
    model = Suppliers.memoize(() -> EpisodeModel.of(environment, initial.instance(), note -> {}));
  }

  /** Tells an environment that wants to know which action the next step takes. */
  public void announce(Action action) {
    if (environment instanceof AsyncEnvironment async) {
      async.stepAsync(action);
    }
  }

  public Step step(Action action) {
    boolean wasLast = observation.stepsLeft().orElse(0) == 1;
    Step taken = environment.step(action);
    checkRewarded(taken);
    observation = taken.observation().withLastAction(action);
    Step step = taken.withObservation(observation);
    over = step.isLast();
    illegal |= step.isFallback();
    // Gymnasium calls the horizon a truncation, but nothing can follow it.
    status = over && (wasLast || observation.isFinal()) ? Step.Status.TERMINATED : step.status();
    totalReward += step.reward();
    discountedReward += weight * step.reward();
    weight *= environment.discount();
    // A stream for each step, so that the actions alone bring an episode back.
    random = new SplittableRandom(Seeds.split(policySeed, ++length));
    if (keeps != Keeps.NOTHING && length <= MOST_KEPT) {
      actions.add(action);
      if (keeps == Keeps.STEPS) {
        steps.add(step);
      }
    }
    return step;
  }

  private void checkRewarded(Step step) {
    for (String object : step.objectRewards().keySet()) {
      if (observation.instance().objectIndex(object) < 0
          && step.observation().instance().objectIndex(object) < 0) {
        throw new BadInputException(
            "a reward is given to '"
                + object
                + "', which is no object"
                + Suggestions.didYouMean(object, observation.instance().objects()));
      }
    }
  }

  /** A policy's action here. Within an episode, it must always be the same policy. */
  public Action ask(Policy policy) {
    return player(policy).act(observation, random);
  }

  Policy player(Policy policy) {
    if (player == null) {
      player = policy.forEpisode(environment);
    }
    return player;
  }

  /** Whether there is a next step. The limit applies only where there is no horizon. */
  public boolean goesOn(int maxSteps) {
    return !over && (length < maxSteps || observation.stepsLeft().isPresent());
  }

  /** The actions so far, if all were kept. */
  public Optional<List<Action>> actions() {
    return actions.size() == length ? Optional.of(actions) : Optional.empty();
  }

  /** The episode so far, if all of it was kept. */
  public Optional<Episode> episode() {
    return steps.size() == length
        ? Optional.of(new Episode(initial, actions, steps))
        : Optional.empty();
  }

  /** Tells this moment from most others, in any JVM and any order of the facts. */
  public long fingerprint() {
    return observation.facts().entrySet().stream()
            .mapToLong(fact -> Seeds.mix(fact.toString().hashCode()))
            .sum()
        + Double.doubleToLongBits(totalReward);
  }

  public Optional<EpisodeModel> model() {
    return model.get();
  }

  public Environment environment() {
    return environment;
  }

  /** Samples this step's action. Some of its numbers get noise that lasts for several steps. */
  public Sampler sampler(double correlation) {
    Sampler fresh = Sampler.sampling(random);
    return correlation == 0
        ? fresh
        : new CorrelatedSampler(fresh, correlation, ~policySeed, length);
  }

  public RandomGenerator random() {
    return random;
  }

  public Observation observation() {
    return observation;
  }

  /** The memory of the agent in training. */
  public @Nullable Memory memory() {
    return memory;
  }

  public void remember(@Nullable Memory next) {
    memory = next;
  }

  /** Of the last step, as a learner must take it. */
  public Step.Status status() {
    return status;
  }

  public boolean isOver() {
    return over;
  }

  /**
   * What the learner discounts the next step by. Without a horizon or a discount, nothing would
   * tell a short way to a goal from a loop. So such a task starts with a discount, which fades
   * until the problem is the user's own.
   */
  public double discount(double most, double progress) {
    double asked = Math.min(most, environment.discount());
    return observation.stepsLeft().isPresent()
        ? asked
        : Math.min(asked, 1 - IMPATIENCE * Math.pow(1 - progress, 3));
  }

  /** Whether the environment had to replace one of its actions. */
  boolean isIllegal() {
    return illegal;
  }

  public double totalReward() {
    return totalReward;
  }

  /** By the environment's own discount. */
  public double discountedReward() {
    return discountedReward;
  }

  public int length() {
    return length;
  }
}
