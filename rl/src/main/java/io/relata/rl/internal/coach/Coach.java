package io.relata.rl.internal.coach;

import com.google.common.base.Suppliers;
import com.google.common.math.IntMath;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.collect.Practice;
import io.relata.rl.internal.collect.ShacSettings;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.rl.internal.experts.Demonstrations;
import io.relata.rl.internal.experts.GoExplore;
import io.relata.rl.internal.experts.LqrPolicy;
import io.relata.rl.internal.experts.OpenLoopPlan;
import io.relata.rl.internal.experts.TrajectoryOptimisation;
import io.relata.rl.internal.probes.StabilityProbe;
import io.relata.rl.internal.selection.Validation;
import io.relata.rl.internal.selection.Validation.Margin;
import io.relata.support.shared.Seeds;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses what a learner practises, whichever learner it is. It mixes made-up instances in,
 * validates the agent as the budget is spent, and has a path searched for where the agent gets
 * nowhere.
 */
public final class Coach implements Practice {
  private static final String PREFIX = "validation/";
  private static final int MOST_VALIDATED = 12;
  // Of the training's steps. A step without an update costs about a quarter.
  private static final double VALIDATION_SHARE = 0.1;
  // Of a budget in time. Trying a long plan can take far longer than making it.
  private static final double PLANS_END = 0.5;
  // Of the budget, in which the entropy bonus is left alone.
  private static final double BOLD_SHARE = 0.2;
  // Of the budget. After that, the agent's own rewards have the last word.
  private static final double LED_SHARE = 0.8;
  // Of the budget, in which a planner's routes are followed to their ends. Gradients alone would
  // lead to the nearest optimum, which is often to do nothing.
  private static final double WHOLLY_LED_SHARE = 0.2;
  // Of the budget. By then the agent has had its chance to improve on a route.
  private static final double TRIED_SHARE = 0.3;
  private static final int PATIENCE = 4;
  private static final double STEADINESS = 0.8;
  private static final int WAITING_STAGES = 3;
  private static final int SEARCHES = 3;
  // For each step since the last validation, where the budget is in steps.
  private static final double SEARCH_STEPS = 40;
  // For one task. A planner cannot be interrupted, and gains little after this.
  private static final double LONGEST_PLANNING_MILLIS = 10_000;
  private static final int MOST_PLANS = 100_000;

  private final EnvironmentFactory tasks;
  private final List<String> names;
  private final GeneratedInstances madeUp;
  private final int validations;
  private final double searchShare;
  private final int alternatives;
  private final ShacSettings calculus;
  private final double discount;
  private final long seed;
  private final int threads;
  private final boolean hasReals;
  private final Validation validation;
  private final Demonstrations leads;
  // Finding out takes a new environment, and every round of the first stage asks.
  private final Supplier<Boolean> suitsPlans;
  private final ExpectedReward lottery = new ExpectedReward();
  private final int[] validated;
  private int stage;
  private int searches;
  private long episodes;
  // Whether the agent started with narrow reals, since wide ones blow the system up.
  private boolean isGentle;

  /**
   * Where a run stands. Only under a budget in time does {@code progress} move while a coach works.
   */
  public record Moment(
      long steps,
      DoubleSupplier progress,
      OptionalDouble allMinutes,
      boolean waits,
      BooleanSupplier stop) {
    boolean isTimed() {
      return allMinutes.isPresent();
    }
  }

  /** The settings that a coach reads itself. */
  public record Effort(
      int validations,
      double searchShare,
      int alternatives,
      ShacSettings calculus,
      double discount) {}

  public Coach(
      Agent agent,
      EnvironmentFactory tasks,
      List<String> names,
      GeneratedInstances madeUp,
      Effort effort,
      long seed) {
    this.tasks = tasks;
    this.names = names;
    this.madeUp = madeUp;
    validations = effort.validations();
    searchShare = effort.searchShare();
    alternatives = effort.alternatives();
    calculus = effort.calculus();
    discount = effort.discount();
    this.seed = seed;
    threads = agent.actorCritic().backend().threads();
    hasReals = agent.actorCritic().hasRealActions();
    validation = new Validation(agent, Seeds.split(seed, -1));
    leads =
        new Demonstrations(
            agent.model(),
            // Feedback would move a number off its default, and so pay a fixed cost.
            (task, route) ->
                !agent.actorCritic().optionalNumbers().isEmpty()
                    ? Optional.empty()
                    : LqrPolicy.along(
                        route, tasks.only(task), effort.discount(), Seeds.split(seed, -4)));
    suitsPlans = Suppliers.memoize(() -> TrajectoryOptimisation.suit(tasks.only(0), seed));
    int count = Math.min(MOST_VALIDATED, tasks.size());
    validated =
        IntStream.rangeClosed(1, count)
            .map(i -> (int) ((long) i * tasks.size() / count) - 1)
            .toArray();
  }

  @Override
  public Optional<Environment> madeUp(long episode, long episodeSeed) {
    return madeUp.forEpisode(episode, episodeSeed);
  }

  @Override
  public Optional<ExpertLabel> lead(int task, long episodeSeed, RunningEpisode play) {
    return leads.next(task, episodeSeed, play);
  }

  /**
   * A bonus that lasts keeps a policy from the fine choices, and one that goes at once from finding
   * good ones.
   */
  @Override
  public double boldness(double progress) {
    return Math.pow(Math.min(1, (1 - progress) / (1 - BOLD_SHARE)), 3);
  }

  @Override
  public boolean givesUp(int task, int steps) {
    return leads.givesUp(task, steps);
  }

  @Override
  public ShacSettings calculus() {
    return isGentle ? calculus.narrowed() : calculus;
  }

  /** Gradients end where a rollout does, so they get fewer and longer stretches. */
  @Override
  public int lanes(int asked) {
    return usesGradients() ? IntMath.divide(asked, 2, RoundingMode.UP) : asked;
  }

  @Override
  public double steadiness() {
    return usesGradients() ? 0 : STEADINESS;
  }

  private boolean usesGradients() {
    return calculus.share() > 0 && suitsPlans.get();
  }

  /** Readies an agent that has learned nothing yet, and says whether its reals start narrow. */
  public boolean begin(Agent agent, BooleanSupplier stop) {
    isGentle = StabilityProbe.calm(agent, tasks, Seeds.split(seed, -5), stop);
    return isGentle;
  }

  @Override
  public int patienceWithNumbers() {
    return PATIENCE;
  }

  @Override
  public int alternatives() {
    return alternatives;
  }

  @Override
  public OptionalDouble meanReward(Environment environment, Action action, RandomGenerator random) {
    return lottery.meanReward(environment, action, random);
  }

  /** The size of the rare rewards that the learner sees only in means, or 0. */
  public double hiddenReward() {
    return lottery.prize();
  }

  /** Does what is due after a round in which some episodes ended, and returns its metrics. */
  public Map<String, Double> afterRound(int ended, double rareReward, Moment now) {
    episodes += ended;
    lottery.probe(tasks, rareReward, Seeds.split(seed, -2), now.stop());
    if (searches == 0 && stage == 0) {
      plan(now);
    }
    if (now.progress().getAsDouble() >= WHOLLY_LED_SHARE) {
      leads.leadWholly(false);
    }
    int reached = (int) (now.progress().getAsDouble() * validations);
    // A step that waits costs as much with an update as without.
    int every = now.waits() ? WAITING_STAGES : 1;
    boolean due = reached / every != stage / every && reached > 0 && reached < validations;
    stage = reached;
    if (!due || !validation.affords(affordable(reached), now.waits(), leads.inUse() > 0)) {
      return Map.of();
    }
    List<List<EpisodeResult>> played = validation.measure(instances(), now.stop());
    if (now.stop().getAsBoolean()) {
      return Map.of();
    }
    validation.fitTo(VALIDATION_SHARE * now.steps() / reached, played);
    Map<String, Double> metrics = new LinkedHashMap<>();
    for (int i = 0; i < played.size(); i++) {
      String name =
          i < validated.length ? names.get(validated[i]) : "made-up " + (i - validated.length + 1);
      played.get(i).stream()
          .mapToDouble(EpisodeResult::reward)
          .average()
          .ifPresent(mean -> metrics.put(PREFIX + name, mean));
    }
    if (searchShare > 0 && !isGentle) {
      if (reached < LED_SHARE * validations) {
        help(played, now);
      } else {
        leads.stop();
      }
      metrics.put("ledTasks", (double) leads.inUse());
    }
    return metrics;
  }

  /** The episodes on each instance, for each of so many validations until now. */
  private double affordable(int count) {
    return VALIDATION_SHARE * episodes / count / (validated.length + madeUp.heldOutCount());
  }

  /** Numbers get their routes at once, in place of all searches but one. */
  private void plan(Moment now) {
    // An imitation is never so exact that an explosive system forgives it.
    if (searchShare == 0 || isGentle || !suitsPlans.get()) {
      return;
    }
    searches = SEARCHES - 1;
    leads.leadWholly(true);
    double share = searchShare * searches / SEARCHES;
    int turns = IntMath.divide(validated.length, threads, RoundingMode.UP);
    IntFunction<SearchBudget> budget =
        length ->
            now.isTimed()
                ? SearchBudget.milliseconds(
                    Doubles.constrainToRange(
                        60_000 * now.allMinutes().orElseThrow() * share / turns,
                        1,
                        LONGEST_PLANNING_MILLIS))
                : SearchBudget.simulations(
                    (int)
                        Doubles.constrainToRange(
                            SEARCH_STEPS
                                * share
                                * (double) now.steps()
                                / now.progress().getAsDouble()
                                / validated.length
                                / length,
                            1,
                            MOST_PLANS));
    BooleanSupplier late =
        () ->
            now.stop().getAsBoolean()
                || (now.isTimed() && now.progress().getAsDouble() > PLANS_END);
    List<Optional<OpenLoopPlan>> routes =
        new ArrayList<>(Collections.nCopies(validated.length, Optional.empty()));
    Workers.run(
        threads,
        validated.length,
        i ->
            routes.set(
                i,
                late.getAsBoolean()
                    ? Optional.empty()
                    : TrajectoryOptimisation.search(
                        tasks.only(validated[i]),
                        budget,
                        discount,
                        Seeds.split(Seeds.split(seed, -3), i),
                        late)));
    for (int i = 0; i < validated.length; i++) {
      int task = validated[i];
      routes.get(i).ifPresent(route -> leads.add(task, route));
    }
  }

  private List<EnvironmentFactory> instances() {
    return Stream.concat(Arrays.stream(validated).mapToObj(tasks::only), madeUp.heldOut().stream())
        .toList();
  }

  private void help(List<List<EpisodeResult>> played, Moment now) {
    Map<Integer, Stats> stuck = new LinkedHashMap<>();
    for (int i = 0; i < validated.length; i++) {
      if (!played.get(i).isEmpty()) {
        int task = validated[i];
        Stats returns =
            Stats.of(played.get(i).stream().mapToDouble(EpisodeResult::discountedReward));
        leads.compareWith(task, returns);
        if (now.progress().getAsDouble() >= TRIED_SHARE
            && leads.couldTeach(task)
            && GoExplore.isNeeded(tasks.only(task), returns, seed, now.stop())) {
          leads.teach(task);
        }
        if (searches < SEARCHES
            && !leads.knows(task)
            && GoExplore.isNeeded(tasks.only(task), returns, seed, now.stop())) {
          stuck.put(task, returns);
        }
      }
    }
    double share = searchShare / SEARCHES / Math.max(1, stuck.size());
    stuck.forEach(
        (task, returns) -> {
          double until = now.progress().getAsDouble() + share;
          long steps =
              now.isTimed()
                  ? Long.MAX_VALUE
                  : (long) (SEARCH_STEPS * share * validations * now.steps() / stage);
          GoExplore.search(
                  tasks.only(task),
                  Seeds.split(Seeds.split(seed, searches), task),
                  steps,
                  () -> now.progress().getAsDouble() >= until,
                  now.stop())
              .ifPresent(route -> leads.offer(task, route, returns));
        });
    searches += stuck.isEmpty() ? 0 : 1;
  }

  /**
   * Replaces the agent by one that is clearly better, and says so. A few episodes cannot tell how
   * often a rare reward comes, but they do show an explosion, and one that comes nearly always.
   */
  public void finish(double rareReward, Consumer<String> notes, BooleanSupplier stop) {
    Margin margin = isGentle ? Margin.ANY : Margin.clear(rareReward / 2);
    if (validation.restoreBest(this::instances, margin, stop)) {
      notes.accept("An earlier agent validated better than the last, and is kept.");
    }
    if (hasReals
        && validations > 0
        && validation.affords(affordable(2), false, false)
        && validation.holdStill(this::instances, margin, stop)) {
      notes.accept(
          "Training found nothing better than to hold each real in the middle of its range, so the"
              + " agent does that. Give it more time.");
    }
  }

  public void pack(ExperienceWriter out) {
    out.whole(stage);
    out.whole(searches);
    out.whole(episodes);
    out.flag(isGentle);
    validation.pack(out);
    leads.pack(out);
    lottery.pack(out);
  }

  public void unpack(ExperienceReader in) {
    stage = in.integer();
    searches = in.integer();
    episodes = in.whole();
    isGentle = in.version() < 3 ? Double.isFinite(in.real()) : in.flag();
    validation.unpack(in);
    leads.unpack(in);
    lottery.unpack(in);
  }
}
