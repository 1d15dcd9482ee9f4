package io.relata.cli.internal.inputs;

import static java.util.Objects.requireNonNull;

import io.relata.analysis.Solution;
import io.relata.analysis.SymbolicProblem;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.shared.Suggestions;
import io.relata.planning.Planner;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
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
  public static Agent agent(Path path, @Nullable LoadedInstance instance) {
    return instance == null
        ? RunFolder.loadAgent(path)
        : RunFolder.loadAgent(path, instance.model());
  }

  /** One of the {@link #NAMES}. */
  public static Policy named(String name, SearchBudget budget, Collection<RddlInstance> instances) {
    return switch (name) {
      case OPTIMAL -> optimal(instances, false);
      case OPTIMAL_DISCOUNTED -> optimal(instances, true);
      case "noop" -> Policy.noop();
      case SEARCH -> Search.unguided(budget);
      case REPLAN -> Planner.of(budget).replanning();
      default -> Policy.random();
    };
  }

  private static Policy optimal(RddlInstance instance, boolean discounted) {
    if (instance.domain().model().predicates().stream()
        .anyMatch(
            predicate ->
                predicate.role() != Predicate.Role.CONSTANT
                    && predicate.range().equals(Range.REAL))) {
      SymbolicProblem problem = SymbolicProblem.of(instance);
      return (discounted ? problem.discounted() : problem).solve().policy();
    }
    Solution solution = Solution.of(instance);
    return (discounted ? solution.discounted() : solution).policy();
  }

  private static Policy optimal(Collection<RddlInstance> instances, boolean discounted) {
    if (instances.isEmpty()) {
      throw new BadInputException("\"optimal\" needs a DOMAIN");
    }
    Map<BaseGroundedModel, Policy> solved =
        instances.stream()
            .collect(
                Collectors.toMap(
                    RddlInstance::groundedModel, instance -> optimal(instance, discounted)));
    return (observation, random) ->
        requireNonNull(solved.get(observation.instance())).act(observation, random);
  }
}
