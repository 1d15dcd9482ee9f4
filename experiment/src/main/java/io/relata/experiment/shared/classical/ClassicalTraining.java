package io.relata.experiment.shared.classical;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Maps;
import com.google.common.collect.ObjectArrays;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Curriculum;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.RunSettings;
import io.relata.experiment.TrainingRun;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.shared.AllSettings;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.pddl.PddlProblem;
import io.relata.policy.GraphConfig;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The phases of a {@link ClassicalRun}, from its start or from where it stopped. */
final class ClassicalTraining {
  private static final double LEARNING_SHARE = 0.8;
  // What a resumed run has at least, since it must solve its problems again.
  private static final double LEAST_LEARNING_SHARE = 0.15;
  private static final double TEACHER_SHARE = 0.02;
  private static final double ORDERING_SHARE = 0.06;
  private static final int MOST_IMITATED = 40;

  private final Stopwatch watch = Stopwatch.createStarted();
  private final ClassicalRun run;
  private final Path path;
  private final ClassicalFolder folder;
  private final boolean resuming;
  private final Callback[] callbacks;
  private final Curriculum curriculum;
  private final RunSettings settings;
  private final String fingerprint;
  private final double secondsBefore;
  private ClassicalPlanner learned;
  private List<String> taught = List.of();
  private volatile @Nullable IOException failure;

  ClassicalTraining(ClassicalRun run, Path path, boolean resuming, Callback... callbacks) {
    this.run = run;
    this.path = path;
    this.resuming = resuming;
    this.callbacks = callbacks;
    folder = new ClassicalFolder(path);
    curriculum =
        new Curriculum(
            run.problems().values(), () -> failure != null || isStopped(), run.messages());
    RunSettings given = run.settings();
    settings =
        (resuming || given.changes().containsKey("graph") ? given : given.with("graph", "plain"))
            .with("learner", "cloning");
    Hasher texts = Hashing.sha256().newHasher().putUnencodedChars(run.domain().text());
    run.problems().values().stream()
        .map(PddlProblem::text)
        .sorted()
        .forEach(texts::putUnencodedChars);
    fingerprint = texts.hash().toString();
    learned = folder.planner(run.domain());
    if (!resuming) {
      secondsBefore = 0;
      return;
    }
    ClassicalFolder.Progress before = folder.progress(run.domain());
    if (!before.problems().isEmpty() && !before.problems().equals(fingerprint)) {
      throw new BadInputException(
          "a run resumes with its own settings, but the domain or the training problems have"
              + " changed");
    }
    secondsBefore = before.seconds();
    taught = before.taught();
  }

  boolean isStopped() {
    return Arrays.stream(callbacks).anyMatch(Callback::shouldStop);
  }

  /** Over all starts. */
  double seconds() {
    return secondsBefore + watch.elapsed().toMillis() / 1e3;
  }

  private Duration share(double share) {
    return Duration.ofNanos((long) (60e9 * run.minutes() * share));
  }

  /** Opens the folder, and learns rules and a ranking unless that is done. */
  void learnRules(ClassicalRun.Opening opening) throws IOException {
    AllSettings all =
        AllSettings.defaults(GraphConfig.defaults(run.domain().model()), NetworkConfig.defaults())
            .with(Maps.transformValues(settings.changes(), JsonText.MAPPER::<JsonNode>valueToTree));
    try (FolderLock lock = FolderLock.take(path)) {
      lock.tidy();
      if (!resuming) {
        folder.begin(all, run.name(), run.minutes(), Objects.requireNonNullElse(run.seed(), 0L));
      }
      keep(learned);
      opening.opened();
      if (taught.isEmpty()) {
        learn();
      }
    }
  }

  private void learn() throws IOException {
    Duration time =
        share(Math.max(LEAST_LEARNING_SHARE, LEARNING_SHARE - secondsBefore / 60 / run.minutes()));
    run.messages()
        .accept(
            "Learning rules and a ranking from "
                + run.problems().size()
                + " problem(s), for up to "
                + time.toSeconds()
                + " s.");
    ClassicalPlanner best =
        curriculum.learn(
            learned, time, ClassicalRun.threads(run.compute()), folder.seed(), this::keepOrStop);
    if (failure != null) {
      throw failure;
    }
    if (!isStopped()) {
      List<PddlProblem> chosen = forNetwork(curriculum.solved());
      taught =
          folder
              .imitated()
              .orElse(List.copyOf(Maps.filterValues(run.problems(), chosen::contains).keySet()));
    }
    keep(best);
    if (taught.isEmpty() && !isStopped()) {
      throw new BadInputException(
          "no training problem was solved in the time; start a run with smaller ones, or --resume"
              + " with more --minutes");
    }
  }

  private void keep(ClassicalPlanner planner) throws IOException {
    learned = planner;
    folder.keep(planner, run.domain());
    folder.write(new ClassicalFolder.Progress(run.minutes(), seconds(), fingerprint, taught));
  }

  private void keepOrStop(ClassicalPlanner planner) {
    try {
      keep(planner);
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Trains the network, and puts the methods in order. */
  Metrics learnNetwork() throws IOException {
    Budget budget = run.networkBudget();
    TrainingRun.Builder builder =
        TrainingRun.builder(run.name(), Problem.ofPddl(run.problems()))
            .instances(taught)
            .teacher(
                resuming
                    ? learned.policy(run.problems().values(), share(TEACHER_SHARE))
                    : curriculum.teacher())
            .note("teacher", ClassicalFolder.TEACHER)
            .settings(settings)
            .budget(budget)
            .compute(run.compute())
            .messages(run.messages());
    Optional.ofNullable(run.seed()).ifPresent(builder::seed);
    folder.showMinutes(budget.inMinutes().orElseThrow());
    try (TrainingRun network = builder.resume(path)) {
      folder.showMinutes(run.minutes());
      Metrics metrics = network.train(ObjectArrays.concat(callbacks, stopAtEnd(budget))).metrics();
      ClassicalPlanner ordered =
          isStopped()
              ? learned
              : curriculum.ordered(learned.withNetwork(network.agent()), share(ORDERING_SHARE));
      keep(isStopped() ? learned : ordered);
      return metrics;
    }
  }

  /** Spares the episodes that would compare greedy play with sampling, since planning is greedy. */
  private static Callback stopAtEnd(Budget budget) {
    return new Callback() {
      private volatile boolean isSpent;

      @Override
      public void onUpdate(Metrics metrics) {
        isSpent = budget.progress(metrics.steps(), metrics.seconds()) == 1;
      }

      @Override
      public boolean shouldStop() {
        return isSpent;
      }
    };
  }

  /** Evenly from the smallest to the largest. Each costs time before the network's first step. */
  private static List<PddlProblem> forNetwork(List<PddlProblem> solved) {
    int count = Math.min(MOST_IMITATED, solved.size());
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> solved.get(i * solved.size() / count - 1))
        .toList();
  }
}
