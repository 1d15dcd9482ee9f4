package io.relata.cli.internal.inputs;

import io.relata.cli.internal.sources.NamedInstance;
import io.relata.cli.internal.sources.Source;
import io.relata.experiment.Problem;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.model.shared.Suggestions;
import io.relata.planning.Planner;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The policies that AGENT can name. */
public final class Policies {
  public static final String SEARCH = "search";
  public static final String REPLAN = "replan";
  public static final String OPTIMAL = "optimal";
  public static final String OPTIMAL_DISCOUNTED = "optimal-discounted";
  private static final List<String> NAMES =
      List.of("noop", "random", SEARCH, REPLAN, OPTIMAL, OPTIMAL_DISCOUNTED);

  private Policies() {}

  /**
   * Whether AGENT names a policy. A name that is newer than a user's run of that name gives way.
   */
  public static boolean isName(String name) {
    return NAMES.contains(name)
        && !(List.of(REPLAN, OPTIMAL_DISCOUNTED).contains(name) && Files.exists(Path.of(name)));
  }

  /** One of a problem's own, unless AGENT means anything else. */
  public static Optional<Policy> baseline(String name, Problem problem) {
    Map<String, Policy> own = problem.baselines();
    if (own.isEmpty() || isName(name) || Files.exists(Path.of(name))) {
      return Optional.empty();
    }
    if (!own.containsKey(name)) {
      throw new BadInputException(
          "'"
              + name
              + "' is no agent file or run folder, and the problem's baselines are "
              + String.join(", ", new TreeSet<>(own.keySet())));
    }
    return Optional.of(own.get(name));
  }

  public static Agent agent(String name, BaseModel model) {
    return RunFolder.loadAgent(path(name), model);
  }

  /** Of an AGENT that is none of the {@link #NAMES}. */
  public static Path path(String name) {
    Path path = Path.of(name);
    if (!Files.exists(path)) {
      throw new BadInputException(
          "'" + name + "' is no agent file or run folder" + Suggestions.didYouMean(name, NAMES));
    }
    return path;
  }

  /** An agent, which must fit the instance if there is one. */
  public static Agent agent(Path path, @Nullable NamedInstance instance) {
    return instance == null
        ? RunFolder.loadAgent(path)
        : RunFolder.loadAgent(path, instance.model());
  }

  /** One of the {@link #NAMES}, for some instances that were selected. */
  public static Policy named(
      String name, SearchBudget budget, Source source, List<String> instances) {
    return switch (name) {
      case OPTIMAL, OPTIMAL_DISCOUNTED -> source.optimal(instances, !name.equals(OPTIMAL));
      case "noop" -> Policy.noop();
      case SEARCH, REPLAN -> planner(name, budget);
      default -> Policy.random();
    };
  }

  /** One of the two that search with no agent. */
  public static Policy planner(String name, SearchBudget budget) {
    return name.equals(SEARCH) ? Search.unguided(budget) : Planner.of(budget).replanning();
  }
}
