package io.relata.cli.internal.commands;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Joiner;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.sources.DomainFiles;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.cli.internal.sources.Script;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.rddl.Constraints;
import io.relata.rl.Returns;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata simulate}. */
@Command(
    name = "simulate",
    description = "Replay a list of actions, a recording or no-ops, on one thread.")
public final class SimulateCommand implements Runnable {
  private static final int MAX_EPISODES = 10_000_000;

  @Mixin private final DomainOptions.One domain = new DomainOptions.One();

  @Option(
      names = "--actions",
      paramLabel = "FILE",
      description =
          "A JSON list with one map per step, such as [{\"reboot(c1)\": true}, {}], or a file from"
              + " evaluate --record; for PDDL, also a plan. Default: no-ops to the horizon.")
  private @Nullable Path actions;

  @Option(names = "--episodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int episodes = 1;

  @Mixin private final SeedOption seed = new SeedOption();

  @Option(
      names = "--constraints",
      paramLabel = "enforce|ignore",
      description =
          "Whether preconditions, state-action constraints and invariants count. Default: enforce.")
  private Constraints constraints = Constraints.ENFORCE;

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    Settings.checkBetween("--episodes", episodes, 1, MAX_EPISODES);
    DomainFiles files = domain.load(console);
    if (actions != null && Script.isRecording(actions)) {
      replay(files, actions);
    } else {
      LongFunction<LoadedInstance.Played> player =
          files.one(domain.list()).player(actions, constraints);
      print(episodes, episode -> player.apply(Seeds.ofEpisode(seed.value(), episode)));
    }
  }

  private void replay(DomainFiles files, Path file) {
    if (episodes != 1 || seed.given().isPresent() || constraints != Constraints.ENFORCE) {
      throw new BadInputException(
          "a recording has its own episodes and seeds, and its constraints were enforced");
    }
    List<Script.Recorded> recorded = Script.ofRecording(file, files.model());
    Map<String, LoadedInstance> loaded = new HashMap<>();
    print(
        recorded.size(),
        episode -> {
          String instance =
              Objects.requireNonNullElse(domain.list(), recorded.get(episode).instance());
          String place = file + ": episode " + (episode + 1);
          return loaded
              .computeIfAbsent(instance, files::one)
              .replay(recorded.get(episode))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          place
                              + " earns other rewards than were recorded; is this the domain and"
                              + " the instance that it was played on?"));
        });
  }

  private void print(int count, IntFunction<LoadedInstance.Played> player) {
    long start = System.nanoTime();
    double[] returns = new double[count];
    double[] discounted = new double[count];
    long steps = 0;
    int goals = 0;
    boolean isDiscounted = false;
    int truncated = 0;
    String firstReason = "";
    LoadedInstance.Played played = null;
    for (int episode = 0; episode < count; episode++) {
      played = player.apply(episode);
      returns[episode] = played.total();
      discounted[episode] = played.discounted().orElse(played.total());
      isDiscounted |= played.discounted().isPresent();
      steps += played.steps();
      goals += played.reachesGoal().orElse(false) ? 1 : 0;
      if (played.truncation().isPresent() && truncated++ == 0) {
        firstReason = played.truncation().get();
      }
    }
    double stepsPerSecond = steps * 1e9 / Math.max(1, System.nanoTime() - start);
    if (truncated > 0) {
      console.say(
          truncated + " of " + count + " episodes were truncated. The first:\n" + firstReason);
    }
    ObjectNode json = JsonText.object().putPOJO("returns", returns);
    String text = "return " + Returns.of(returns);
    if (isDiscounted) {
      json.putPOJO("discountedReturns", discounted);
      text += " (discounted " + Returns.of(discounted) + ")";
    }
    text += String.format(Locale.ROOT, " over %d episode(s), %,.0f steps/s", count, stepsPerSecond);
    Map<Grounding, Value> last = requireNonNull(played).last().get();
    json.set("initial", FactsJson.write(played.first().get()));
    json.set("final", FactsJson.write(last));
    if (played.reachesGoal().isPresent()) {
      json.put("goal", goals == count);
      text +=
          "; the goal is "
              + (goals == count ? "" : count == 1 ? "not " : "not always ")
              + "reached";
    } else {
      text += "\nfinal state:\n  " + Joiner.on("\n  ").withKeyValueSeparator(" = ").join(last);
    }
    console.result(json.put("stepsPerSecond", stepsPerSecond), text);
  }
}
