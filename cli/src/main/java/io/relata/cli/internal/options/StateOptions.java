package io.relata.cli.internal.options;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.inputs.FactLines;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.nio.file.Path;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that pick one state of an instance. */
public final class StateOptions {
  @Option(
      names = "--step",
      paramLabel = "N",
      description = "The state after this many steps of play, or the time of --state. Default: 0.")
  private @Nullable Integer step;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "A JSON file with the facts instead, bare or as a line for act.")
  private @Nullable Path file;

  @Mixin private final SeedOption seed = new SeedOption();

  public boolean areGiven() {
    return step != null || file != null;
  }

  /** Without an instance, the file must say everything. */
  public Observation read(BaseModel model, @Nullable NamedInstance instance, Policy player) {
    if (file != null) {
      return JsonText.read(
          file,
          json -> {
            ObjectNode line =
                json.path("facts").isObject()
                    ? (ObjectNode) json
                    : JsonText.object().set("facts", json);
            return new FactLines(model, instance)
                .read(step == null ? line : line.put("step", step), Action.noop());
          });
    }
    if (instance == null) {
      throw new BadInputException("give a DOMAIN to play in, or --state");
    }
    int steps = Objects.requireNonNullElse(step, 0);

    Environment environment = instance.newEnvironment();
    RandomGenerator random = new SplittableRandom(Seeds.split(seed.value(), 1));
    Observation observation = environment.reset(seed.value());
    Settings.checkBetween(
        "--step", steps, 0, observation.stepsLeft().orElse(Integer.MAX_VALUE) - 1);
    for (int taken = 1; taken <= steps; taken++) {
      Step next = environment.step(player.act(observation, random));
      if (next.isLast()) {
        throw new BadInputException(
            "with this seed, the episode ends after " + taken + " steps; choose a lower --step");
      }
      observation = next.observation();
    }
    return observation;
  }
}
