package io.relata.cli;

import io.relata.experiment.internal.RunFolder;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.model.internal.Suggestions;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The policies that AGENT can name. */
final class Policies {
  static final String SEARCH = "search";
  static final List<String> NAMES = List.of("noop", "random", SEARCH);

  private Policies() {}

  static Agent agent(String name, BaseModel model) {
    Path path = Path.of(name);
    if (!Files.exists(path)) {
      throw new BadInputException(
          "'" + name + "' is no agent file or run folder" + Suggestions.didYouMean(name, NAMES));
    }
    return RunFolder.loadAgent(path, model);
  }

  /** One of the {@link #NAMES}. */
  static Policy named(String name, SearchBudget budget) {
    return switch (name) {
      case "noop" -> Policy.noop();
      case SEARCH -> Search.unguided(budget);
      default -> Policy.random();
    };
  }
}
