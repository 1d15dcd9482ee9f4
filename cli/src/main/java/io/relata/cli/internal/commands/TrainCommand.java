package io.relata.cli.internal.commands;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.display.RunSummary;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.inputs.RunCommand;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.cli.internal.options.SourceOptions;
import io.relata.cli.internal.sources.EpisodeFile;
import io.relata.cli.internal.sources.Source;
import io.relata.experiment.DecisionLog;
import io.relata.experiment.Problem;
import io.relata.experiment.RunResult;
import io.relata.experiment.TestResult;
import io.relata.experiment.TrainingRun;
import io.relata.experiment.shared.RunFolder;
import io.relata.mlflow.MlflowListener;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.planning.SearchBudget;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code relata train}. */
@Command(
    name = "train",
    description = {
      "Train an agent, then compare it with no-op and random. Ctrl-C keeps the agent so far.",
      "Example: relata train greenhouse --instances 1-3 --test 4-5 --minutes 1"
    })
public final class TrainCommand implements Callable<Integer> {
  @Mixin private final SourceOptions source = new SourceOptions();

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

  @Mixin private final SeedOption seed = new SeedOption();

  @Mixin private final ComputeOptions compute = new ComputeOptions();
  @Mixin private final SettingsOptions settings = new SettingsOptions();

  @Option(
      names = "--out",
      paramLabel = "RUN",
      description =
          "A new or empty folder for the agent, its checkpoints and the report. Default:"
              + " runs/<domain>-<N>.")
  private @Nullable Path out;

  @Option(
      names = "--resume",
      description = "Go on from the last checkpoint in --out, if there is one.")
  private boolean resume;

  @Option(
      names = "--init",
      paramLabel = "AGENT",
      description =
          "An agent file or run folder to start from. It decides the network and the graph.")
  private @Nullable Path init;

  @Option(
      names = "--teacher",
      paramLabel = "TEACHER",
      description =
          "For the learners cloning and dagger: an AGENT as for evaluate, a file from evaluate"
              + " --record, or a log of decisions as a CSV file or a folder of them.")
  private @Nullable String teacher;

  @Option(
      names = "--mlflow",
      paramLabel = "URI",
      description =
          "Also log the run to this MLflow tracking server, in the experiment"
              + " MLFLOW_EXPERIMENT_NAME or \"relata\".")
  private @Nullable String mlflow;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    if (minutes != null && steps != null) {
      throw new BadInputException("give --minutes or --steps, not both");
    }
    if (resume && out == null) {
      throw new BadInputException("--resume needs --out, the folder of the run to continue");
    }
    try (source) {
      Source opened = source.open(console);
      List<String> tests = test == null ? List.of() : opened.select(test, List.of());
      List<String> training = source.select(tests);
      warnOfOverlap(training, tests);
      RunFolder folder = new RunFolder(out != null ? out : freshFolder(opened.name()));
      boolean isNew = !Files.exists(folder.config());

      TrainingRun.Builder builder = describe(opened, training, tests);
      try (TrainingRun run =
              resume ? builder.resume(folder.path()) : builder.create(folder.path());
          Interruption interruption = new Interruption()) {
        noteOrigin(folder, isNew);
        RunResult result = train(run, folder, interruption);
        console.say("The agent is in " + folder.agent() + ", and the report in " + folder.report());
        RunSummary.print(result, run.agent().choice(), test != null, console);
        return result.finished() ? 0 : ExitCodes.INTERRUPTED;
      }
    }
  }

  private void noteOrigin(RunFolder folder, boolean isNew) throws IOException {
    Optional<RunOrigin> origin = source.origin(test);
    if (origin.isPresent()) {
      origin.get().write(folder);
    }
    if (isNew) {
      RunCommand.write(spec.root().commandLine().getParseResult().expandedArgs(), folder);
    }
  }

  private TrainingRun.Builder describe(Source opened, List<String> training, List<String> tests) {
    TrainingRun.Builder builder =
        TrainingRun.builder(source.name(), source.problem())
            .instances(training)
            .test(tests)
            .settings(settings.read())
            .compute(compute.read())
            .messages(console::say);
    if (steps != null || minutes != null) {
      builder.budget(steps != null ? Budget.steps(steps) : Budget.minutes(requireNonNull(minutes)));
    }
    if (tests.isEmpty()) {
      builder.briefTests();
    }
    seed.given().ifPresent(builder::seed);
    Optional.ofNullable(init).ifPresent(builder::init);
    if (teacher != null) {
      BaseModel model = source.model(training.get(0));
      builder.note("teacher", teacher);
      Optional<Policy> baseline = Policies.baseline(teacher, source.problem());
      if (baseline.isPresent()) {
        builder.teacher(baseline.get());
      } else if (isLog(teacher)) {
        builder.recordings(DecisionLog.read(Path.of(teacher), model));
      } else if (!Policies.isName(teacher) && Planners.isText(Path.of(teacher))) {
        builder.recordings(EpisodeFile.read(Path.of(teacher), model));
      } else {
        builder.teacher(
            Policies.isName(teacher)
                ? Policies.named(
                    teacher,
                    SearchBudget.simulations(settings.resolve().search().simulations()),
                    opened,
                    training)
                : Policies.agent(teacher, model));
      }
    }
    return builder;
  }

  private static boolean isLog(String teacher) {
    Path path = Path.of(teacher);
    return !Policies.isName(teacher)
        && (Files.isDirectory(path)
            ? !Files.exists(RunFolder.agentFile(path))
            : DecisionLog.isTable(path));
  }

  private void warnOfOverlap(List<String> training, List<String> tests) {
    Problem problem = source.problem();
    // By its text where that is known, since one file can go by two names.
    UnaryOperator<String> identity =
        name -> problem.fingerprint(name).isEmpty() ? name : problem.fingerprint(name);
    Set<String> trained = training.stream().map(identity).collect(Collectors.toSet());
    tests.stream()
        .filter(name -> trained.contains(identity.apply(name)))
        .forEach(
            name ->
                console.say(
                    "warning: the test instance "
                        + name
                        + " is trained on too, so it does not show how the agent does on others"));
  }

  private static Path freshFolder(String domain) {
    String name = domain.replaceAll("[^\\p{L}\\p{N}_-]", "_");
    return IntStream.iterate(1, number -> number + 1)
        .mapToObj(number -> Path.of("runs", name + "-" + number))
        .filter(path -> !Files.exists(path))
        .findFirst()
        .orElseThrow();
  }

  private RunResult train(TrainingRun run, RunFolder folder, Interruption interruption)
      throws IOException {
    String experiment = Strings.nullToEmpty(System.getenv("MLFLOW_EXPERIMENT_NAME"));
    try (MlflowListener listener =
            mlflow == null
                ? null
                : new MlflowListener(
                    mlflow,
                    experiment.isBlank() ? "relata" : experiment,
                    folder.path(),
                    run.parameters(),
                    console::say);
        ProgressDisplay progress = new ProgressDisplay("training", console.messages())) {
      Callback shown = progress.following(run.budget());
      RunResult result =
          listener == null
              ? run.train(shown, interruption)
              : run.train(shown, interruption, listener);
      if (listener != null) {
        logEnd(result, listener);
      }
      return result;
    }
  }

  private static void logEnd(RunResult result, MlflowListener listener) {
    Map<String, Double> returns = new LinkedHashMap<>();
    for (TestResult test : result.tests()) {
      String name = "test/" + test.instance();
      returns.put(name, test.agent().mean());
      test.noop().ifPresent(noop -> returns.put(name + "/noop", noop.mean()));
      test.random().ifPresent(random -> returns.put(name + "/random", random.mean()));
      test.baselines().forEach((own, played) -> returns.put(name + "/" + own, played.mean()));
    }
    listener.log(returns, result.metrics().steps());
    if (result.finished()) {
      listener.markFinished();
    } else {
      listener.markKilled();
    }
  }
}
