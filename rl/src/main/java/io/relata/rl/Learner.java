package io.relata.rl;

import com.google.common.collect.ImmutableList;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.policy.Agent;
import io.relata.rl.internal.collect.RolloutSettings;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import io.relata.support.shared.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A way to train an agent: a {@link LearnerProvider} with its settings, a seed and those who watch.
 * Immutable.
 */
public class Learner implements Cloneable {
  /** What all learners are told besides their own settings. */
  record Run(
      long seed,
      List<Callback> callbacks,
      List<Metric> metrics,
      @Nullable Path checkpoints,
      long everySteps,
      Consumer<String> notes) {
    static final Run FIRST =
        new Run(
            0,
            List.of(),
            List.of(),
            null,
            1,
            note -> System.getLogger("io.relata").log(System.Logger.Level.WARNING, note));
  }

  /** A provider, bound to its settings. */
  record Method(
      String name, Record settings, RolloutSettings plan, Function<Setup, Update> begin) {}

  private final Method method;
  // Set only on a fresh clone, so that each copy keeps its class.
  private volatile Run run = Run.FIRST;
  private volatile CoachConfig coach = CoachConfig.NONE;

  public <S extends Record> Learner(LearnerProvider<S> provider, S settings) {
    method =
        new Method(
            provider.name(),
            settings,
            provider.collecting(settings).plan(),
            setup -> provider.begin(settings, setup));
  }

  /**
   * What {@code relata train} uses unless told otherwise: PPO with a coach, both at their defaults.
   */
  public static Learner auto(BaseModel model) {
    return new Ppo(PpoConfig.defaults(model)).withCoach(CoachConfig.defaults());
  }

  private Learner with(Run newRun) {
    try {
      Learner copy = (Learner) clone();
      copy.run = newRun;
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * A copy with another seed for the environments, the sampler and the minibatches. It is 0 at
   * first.
   */
  public final Learner withSeed(long seed) {
    return with(
        new Run(
            seed,
            run.callbacks(),
            run.metrics(),
            run.checkpoints(),
            run.everySteps(),
            run.notes()));
  }

  /** A copy with one more callback. */
  public final Learner withCallback(Callback callback) {
    return with(
        new Run(
            run.seed(),
            plus(run.callbacks(), callback),
            run.metrics(),
            run.checkpoints(),
            run.everySteps(),
            run.notes()));
  }

  /** A copy that measures one more thing. */
  public final Learner withMetric(Metric metric) {
    return with(
        new Run(
            run.seed(),
            run.callbacks(),
            plus(run.metrics(), metric),
            run.checkpoints(),
            run.everySteps(),
            run.notes()));
  }

  /**
   * A copy that keeps checkpoints in a folder, and goes on from the newest that it finds there.
   * With a budget in steps, it ends with exactly the agent of a run that was never interrupted.
   *
   * <p>A checkpoint is written after the round in which a multiple of {@code everySteps} is passed,
   * after a minute without one, and at the end.
   */
  public final Learner withCheckpoints(Path folder, long everySteps) {
    Settings.checkBetween("checkpoint.everySteps", (double) everySteps, 1, 1e18);
    return with(
        new Run(run.seed(), run.callbacks(), run.metrics(), folder, everySteps, run.notes()));
  }

  /**
   * A copy that says here what a user should know, such as that a checkpoint was damaged. At first,
   * that is logged.
   */
  public final Learner withNotes(Consumer<String> notes) {
    return with(
        new Run(
            run.seed(),
            run.callbacks(),
            run.metrics(),
            run.checkpoints(),
            run.everySteps(),
            notes));
  }

  /**
   * A copy with a coach, which uses what the tasks offer: generated instances from their {@link
   * TaskMaker}, a control variate and Go-Explore on copies, and a warm start and pathwise gradients
   * through a {@link io.relata.model.DifferentiableEnvironment}. It validates the agent, in metrics
   * named {@code validation/TASK}, and ends with an earlier one if that is clearly better.
   */
  public final Learner withCoach(CoachConfig config) {
    Learner copy = with(run);
    copy.coach = config;
    return copy;
  }

  /**
   * The agent as it was at a checkpoint, choosing greedily.
   *
   * @throws BadInputException if the file is damaged, or was made for another model
   */
  public static Agent agentAt(Path checkpoint, BaseModel model) {
    return Checkpoints.agent(checkpoint, model);
  }

  /** Trains on one instance. The supplier makes a new environment per call. */
  public final Metrics train(
      Agent agent, Supplier<? extends Environment> environments, Budget budget) {
    return train(agent, Tasks.of(List.of(environments)), budget);
  }

  /**
   * Trains until the budget is spent or a callback stops it. Then it plays a few episodes greedily
   * and by sampling, and sets the agent's {@link Agent#choice} to the better way.
   *
   * <p>Different environments may be stepped by different threads at the same time.
   *
   * @return the last round's metrics
   * @throws DivergedException if the loss stops being finite
   */
  public final Metrics train(Agent agent, Tasks tasks, Budget budget) {
    return new TrainingLoop(method, run, coach, agent, tasks, budget).run();
  }

  private static <T> List<T> plus(List<T> items, T item) {
    return ImmutableList.<T>builder().addAll(items).add(item).build();
  }
}
