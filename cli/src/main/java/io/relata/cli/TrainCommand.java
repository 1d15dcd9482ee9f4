package io.relata.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.data.internal.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Learner;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import io.relata.rl.Tasks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = {
      "Train an agent, then compare it with no-op and random. Ctrl-C keeps the agent so far.",
      "Example: relata train greenhouse --instances 1-3 --test 4-5 --minutes 1"
    })
final class TrainCommand implements Callable<Integer> {
  private static final int TEST_EPISODES = 100;
  private static final int INTERRUPTED = 130;

  @Mixin private final ProblemOptions problemOptions = new ProblemOptions();

  @Option(
      names = "--instances",
      paramLabel = "INSTANCES",
      description =
          "To train on. " + Problem.INSTANCES_HELP + " Default: all but the test instances.")
  private @Nullable String instances;

  @Option(
      names = "--test",
      paramLabel = "INSTANCES",
      description = "To evaluate on at the end, 100 episodes each.")
  private @Nullable String test;

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Wall time to train for. Default: 1.")
  private @Nullable Double minutes;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Steps to train for instead; such a run repeats exactly.")
  private @Nullable Long steps;

  @Option(names = "--seed", paramLabel = "S", description = "Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Mixin private final ComputeOptions compute = new ComputeOptions();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings in JSON, such as a run's config.json.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "key=value",
      description = "One setting, such as network.layers=4; overrides --config.")
  private List<String> changes = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "RUN",
      description =
          "A new or empty folder for agent.relata, config.json and metrics.jsonl. Default:"
              + " runs/<domain>-<N>.")
  private @Nullable Path out;

  @Option(
      names = "--resume",
      description = "Continue the run in --out, for what is left of the budget.")
  private boolean resume;

  @Option(
      names = "--init",
      paramLabel = "AGENT",
      description =
          "An agent file or run folder to start from. It decides the network and the graph.")
  private @Nullable String init;

  @Option(
      names = "--teacher",
      paramLabel = "TEACHER",
      description =
          "For the learners cloning and dagger: an AGENT as for evaluate, or a file from evaluate"
              + " --record.")
  private @Nullable String teacher;

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    Budget budget = budget();

    Problem problem = problemOptions.load(console);
    List<NamedInstance> tests = test == null ? List.of() : problem.instances(test);
    List<NamedInstance> training = trainingInstances(problem, tests);
    RunFolder earlier = earlierRun();
    BaseModel model = problem.domain().model();
    Agent saved =
        earlier != null && Files.exists(earlier.agent())
            ? RunFolder.loadAgent(earlier.agent(), model)
            : init == null ? null : Policies.agent(init, model);
    RunSettings settings =
        settings(
            earlier,
            saved == null
                ? RunSettings.defaults(model)
                : RunSettings.defaults(saved.graph(), saved.network()));
    if (saved != null) {
      RunSettings.defaults(saved.graph(), saved.network())
          .differenceFrom(RunSettings.defaults(settings.graphConfig(), settings.network()))
          .ifPresent(
              difference -> {
                throw new BadInputException(
                    "a saved agent keeps its network and graph, but " + difference);
              });
    }
    try (Agent agent =
        saved != null
            ? saved
            : Agent.create(model, settings.network(), settings.graphConfig(), seed)) {
      compute.applyTo(agent, console);
      // Whatever the agent cannot act in is refused before a folder is made.
      training.stream()
          .map(named -> named.instance().newEnvironment().reset(seed))
          .filter(start -> !start.isFinal())
          .forEach(start -> agent.forEpisode().act(start, new SplittableRandom(seed)));
      Lesson lesson = Lesson.of(settings, teacher, agent, training);
      RunFolder run = earlier != null ? earlier : RunFolder.create(out, problem.domain().name());
      run.writeConfig(
          settings, provenance(training, tests).put("engine", agent.engine().toString()));
      Metrics metrics;
      try (Interruption interruption = new Interruption()) {
        Learner learner =
            lesson
                .learner()
                .withSeed(seed)
                .continuing(run.progress())
                .withCallback(new RunRecorder(run, agent, interruption));
        metrics = train(learner, agent, lesson.tasks(), budget, run);
        if (interruption.isRequested()) {
          console.result(
              summary(metrics),
              "Interrupted after " + metrics.steps() + " steps; continue with --resume.");
          return INTERRUPTED;
        }
      }
      report(agent, metrics, tests.isEmpty() ? training : tests, !tests.isEmpty());
      return 0;
    }
  }

  private Metrics train(Learner learner, Agent agent, Tasks tasks, Budget budget, RunFolder run)
      throws IOException {
    try (ProgressDisplay progress = new ProgressDisplay(budget, console.messages())) {
      return learner.withCallback(progress).train(agent, tasks, budget);
    } finally {
      // Also after a failure, which must not cost what was learned.
      agent.save(run.agent());
      console.say("The agent is in " + run.agent());
    }
  }

  private Budget budget() {
    if (minutes != null && steps != null) {
      throw new BadInputException("give --minutes or --steps, not both");
    }
    return steps != null
        ? Budget.steps(steps)
        : Budget.minutes(Objects.requireNonNullElse(minutes, 1.0));
  }

  private List<NamedInstance> trainingInstances(Problem problem, List<NamedInstance> tests) {
    List<String> untested = new ArrayList<>(problem.available());
    untested.removeAll(Lists.transform(tests, NamedInstance::name));
    return instances != null || untested.isEmpty()
        ? problem.instances(instances)
        : problem.load(untested);
  }

  private @Nullable RunFolder earlierRun() {
    if (!resume) {
      return null;
    }
    if (out == null) {
      throw new BadInputException("--resume needs --out, the folder of the run to continue");
    }
    return RunFolder.open(out);
  }

  private RunSettings settings(@Nullable RunFolder earlier, RunSettings defaults) {
    RunSettings base =
        earlier == null ? defaults : RunFolder.readSettings(earlier.config(), defaults);
    RunSettings settings = config == null ? base : RunFolder.readSettings(config, base);
    for (String change : changes) {
      settings = settings.with(change);
    }
    Optional<String> difference = base.differenceFrom(settings);
    if (earlier != null && difference.isPresent()) {
      throw new BadInputException("a run resumes with its own settings, but " + difference.get());
    }
    return settings;
  }

  private ObjectNode provenance(List<NamedInstance> training, List<NamedInstance> tests) {
    return JsonText.object()
        .put("domain", problemOptions.name())
        .putPOJO("instances", Lists.transform(training, NamedInstance::name))
        .putPOJO("test", Lists.transform(tests, NamedInstance::name))
        .put("steps", steps)
        .put("minutes", steps != null ? null : Objects.requireNonNullElse(minutes, 1.0))
        .put("seed", seed)
        .put("init", init)
        .put("teacher", teacher)
        .put("relata", Relata.Version.number())
        .put("java", Runtime.version().toString())
        .put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  private static ObjectNode summary(Metrics metrics) {
    ObjectNode json =
        JsonText.object()
            .put("steps", metrics.steps())
            .put("seconds", metrics.seconds())
            .put("stepsPerSecond", metrics.stepsPerSecond());
    json.putArray("test");
    return json;
  }

  private void report(Agent agent, Metrics metrics, List<NamedInstance> shown, boolean areTests) {
    ObjectNode json = summary(metrics);
    Table table =
        new Table(areTests ? "test instance" : "training instance", "agent", "no-op", "random");
    for (NamedInstance instance :
        areTests || !console.wantsJson() ? shown : List.<NamedInstance>of()) {
      Returns returns = instance.evaluate(agent, TEST_EPISODES, seed);
      json.withArrayProperty("test").add(instance.result(returns));
      table.add(
          instance.name(),
          returns,
          baseline(() -> instance.evaluateNoop(TEST_EPISODES, seed), "illegal"),
          baseline(() -> instance.evaluate(Policy.random(), TEST_EPISODES, seed), "fails"));
    }
    String text =
        String.format(
            Locale.ROOT,
            "%,d steps in %.0f s. Mean return and standard error over %d episodes (%s):%n%s",
            metrics.steps(),
            metrics.seconds(),
            TEST_EPISODES,
            JsonText.name(agent.choice()),
            table);
    if (console.wantsJson() && areTests) {
      console.say(text);
    }
    console.result(json, text);
  }

  private static String baseline(Supplier<Returns> evaluation, String otherwise) {
    try {
      return evaluation.get().toString();
    } catch (BadInputException e) {
      return otherwise;
    }
  }
}
