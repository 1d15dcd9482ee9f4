package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.options.RepositoryOption;
import io.relata.cli.internal.options.SweepSpec;
import io.relata.cli.internal.options.TrialOptions;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Cluster;
import io.relata.experiment.Sweep;
import io.relata.experiment.SweepResult;
import io.relata.experiment.Variant;
import io.relata.experiment.shared.ResultJson;
import io.relata.model.BadInputException;
import io.relata.rl.Budget;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code relata sweep}. */
@Command(
    name = "sweep",
    description = {
      "Train on domains times settings times seeds, here or on Spark, and compare the settings.",
      "The same command again does only what is missing. SPEC is JSON or YAML, such as:",
      "{\"domains\": [\"greenhouse\"], \"instances\": \"1-2\", \"validation\": \"3\",",
      " \"steps\": 20000, \"seeds\": [1, 2], \"grid\": {\"network.layers\": [2, 3]}}"
    })
public final class SweepCommand implements Callable<Integer> {
  private static final int RANKS_SHOWN = 10;

  @Parameters(paramLabel = "SPEC", description = "The sweep's description.")
  private Path spec = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "For the trials, results.csv, best.json and report.html.")
  private Path out = Path.of("");

  @Mixin private final TrialOptions trials = new TrialOptions();

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "How many trials run at once without Spark. Default: one for each core.")
  private @Nullable Integer threads;

  @Option(names = "--seeds", paramLabel = "S", split = ",", description = "In place of SPEC's.")
  private List<Long> seeds = new ArrayList<>();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "A trial's budget, in place of SPEC's.")
  private @Nullable Long steps;

  @Option(names = "--minutes", paramLabel = "M", description = "The same in time.")
  private @Nullable Double minutes;

  @Mixin private final RepositoryOption repository = new RepositoryOption();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    SweepResult result;
    try (Interruption interruption = new Interruption();
        ProgressDisplay display = new ProgressDisplay("trials", console.messages())) {
      Sweep sweep =
          sweep(
              Sweep.builder()
                  .messages(console::say)
                  .progress(display::show)
                  .until(interruption::shouldStop));
      try (Cluster cluster = trials.connect()) {
        result = cluster == null ? sweep.run(out) : sweep.run(out, cluster);
      } catch (CancellationException interrupted) {
        TrialOptions.sayInterrupted(out, console);
        return ExitCodes.INTERRUPTED;
      }
    }
    print(result);
    return result.trials().stream().allMatch(trial -> trial.returns().isPresent())
        ? 0
        : ExitCodes.FAILED;
  }

  private Sweep sweep(Sweep.Builder builder) {
    if (steps != null && minutes != null) {
      throw new BadInputException("give --steps or --minutes, not both");
    }
    new SweepSpec(spec, trials::wanted, repository, console).readInto(builder);
    Optional.ofNullable(threads).ifPresent(builder::threads);
    Optional.ofNullable(steps).map(Budget::steps).ifPresent(builder::budget);
    Optional.ofNullable(minutes).map(Budget::minutes).ifPresent(builder::budget);
    if (!seeds.isEmpty()) {
      builder.seeds(Longs.toArray(seeds));
    }
    if (!trials.variants().isEmpty()) {
      builder.variants(Lists.transform(trials.variants(), Variant::parse));
    }
    return JsonText.at(spec.toString(), builder::build);
  }

  private void print(SweepResult result) {
    ObjectNode json = JsonText.object();
    ArrayNode entries = json.putArray("trials");
    for (SweepResult.Outcome trial : result.trials()) {
      ObjectNode entry =
          entries
              .addObject()
              .put("domain", trial.domain())
              .put("seed", trial.seed())
              .putPOJO("settings", trial.settings().changes())
              .put("meanReturn", trial.returns().map(Returns::mean).orElse(null))
              .put("standardError", trial.returns().map(Returns::standardError).orElse(null));
      trial
          .returns()
          .flatMap(Returns::discounted)
          .ifPresent(
              returns ->
                  entry
                      .put("meanDiscountedReturn", returns.mean())
                      .put("discountedStandardError", returns.standardError()));
      trial.returns().ifPresent(returns -> ResultJson.putMetrics(entry, returns));
      ResultJson.putBaselines(entry, trial.baselines());
      trial.budget().inSteps().ifPresent(steps -> entry.put("steps", steps));
      trial.budget().inMinutes().ifPresent(minutes -> entry.put("minutes", minutes));
      if (!trial.variant().build().isEmpty()) {
        entry.put("build", trial.variant().build());
      }
      entry.put("folder", trial.folder().toString());
      if (trial.returns().isEmpty()) {
        entry.put("error", trial.error());
        console.say(trial.folder() + " failed: " + trial.error());
      }
    }
    Table table = new Table("settings", "interquartile mean", "95% interval");
    result.ranking().stream()
        .limit(RANKS_SHOWN)
        .forEach(
            standing ->
                table.add(
                    standing.variant(),
                    standing.failures() > 0
                        ? standing.failures() + " failed"
                        : String.format(Locale.ROOT, "%.2f", standing.score()),
                    standing.failures() > 0
                        ? ""
                        : String.format(
                            Locale.ROOT, "%.2f to %.2f", standing.low(), standing.high())));
    for (SweepResult.Difference difference : result.differences()) {
      json.withArrayProperty("differences")
          .addObject()
          .put("variant", difference.variant().toString())
          .putPOJO("overall", difference.overall())
          .putPOJO("domains", difference.domains());
    }
    console.say("The report is in " + out.resolve("report.html"));
    console.result(json, table + differences(result));
  }

  /** A table for each of the first few. */
  private static String differences(SweepResult result) {
    StringBuilder text = new StringBuilder();
    for (SweepResult.Difference difference : Iterables.limit(result.differences(), RANKS_SHOWN)) {
      Table table =
          new Table(
              difference.variant() + " against " + result.trials().get(0).variant(),
              "score (95% interval)");
      if (difference.domains().size() > 1) {
        difference.domains().forEach(table::add);
      }
      table.add("all", difference.overall());
      text.append("\n\n").append(table);
    }
    return text.toString();
  }
}
