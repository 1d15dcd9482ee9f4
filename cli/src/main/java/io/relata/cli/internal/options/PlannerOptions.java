package io.relata.cli.internal.options;

import com.google.common.base.Splitter;
import com.google.common.primitives.Doubles;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.Policies;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.planning.Objective;
import io.relata.planning.Optimiser;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.support.shared.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code plan} and {@code replan} can be told. None of it is needed. */
public final class PlannerOptions {
  private static final List<String> OBJECTIVES =
      List.of("mean", "cvar", "entropic", "mean-variance");

  @Option(
      names = "--agent",
      paramLabel = "AGENT",
      description =
          "A trained agent, for a planner's first guess and the value at its plan's end. For PDDL,"
              + " also a file of rules.")
  private @Nullable String agent;

  @Option(
      names = "--objective",
      paramLabel = "NAME[:X]",
      description =
          "What a planner maximises: mean, cvar:SHARE, entropic:AVERSION or mean-variance:AVERSION."
              + " Default: mean.")
  private @Nullable String objective;

  @Option(
      names = "--optimiser",
      paramLabel = "NAME",
      description = "A planner's: auto, adam, fire or sampling. Default: auto.")
  private @Nullable String optimiser;

  @Option(
      names = "--lookahead",
      paramLabel = "N",
      description = "The most steps of a plan. Default: 250, and for plan the horizon.")
  private @Nullable Integer lookahead;

  /** For a PDDL domain, where nothing else applies. */
  public @Nullable String onlyAgent() {
    if (objective != null || optimiser != null || lookahead != null) {
      throw new BadInputException("--objective, --optimiser and --lookahead are for RDDL");
    }
    return agent;
  }

  public boolean areGiven() {
    return Stream.of(agent, objective, optimiser, lookahead).anyMatch(Objects::nonNull);
  }

  public Planner read(SearchBudget budget, Supplier<BaseModel> model, Console console) {
    Planner planner = Planner.of(budget).withNotes(console::say);
    if (objective != null) {
      planner = planner.withObjective(objective(objective));
    }
    if (optimiser != null) {
      Settings.checkOneOf(
          "--optimiser", optimiser, Arrays.stream(Optimiser.values()).map(JsonText::name).toList());
      planner = planner.withOptimiser(JsonText.constant(Optimiser.class, optimiser));
    }
    if (lookahead != null) {
      planner = planner.withLookahead(lookahead);
    }
    return agent == null ? planner : planner.withAgent(Policies.agent(agent, model.get()));
  }

  private static Objective objective(String text) {
    List<String> parts = Splitter.on(':').limit(2).trimResults().splitToList(text);
    Settings.checkOneOf("--objective", parts.get(0), OBJECTIVES);
    if (text.strip().equals("mean")) {
      return Objective.mean();
    }
    Double number =
        parts.size() < 2 || parts.get(0).equals("mean") ? null : Doubles.tryParse(parts.get(1));
    if (number == null) {
      throw new BadInputException(
          "--objective is '"
              + text
              + "', but must be like mean, cvar:0.1, entropic:0.01 or mean-variance:0.01");
    }
    return switch (parts.get(0)) {
      case "cvar" -> Objective.cvar(number);
      case "entropic" -> Objective.entropic(number);
      default -> Objective.meanVariance(number);
    };
  }
}
