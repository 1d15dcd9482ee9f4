package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.FolderLock;
import io.relata.experiment.internal.run.PlannerFiles;
import io.relata.experiment.internal.run.PlannerTraining;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Recurrence;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.rl.PpoConfig;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.Wrappers;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * What a user asked for, completed by the run that is resumed or else by the defaults for the
 * problem at hand. These are the values that act, and that {@code config.json} shows.
 */
final class ResolvedRun {
  private static final int EPOCHS_FOR_PROCESSES = 8;

  final RunPlan plan;

  /** The provenance of the run that is resumed, or nothing. */
  final JsonNode earlier;

  final AllSettings defaults;
  final AllSettings settings;
  final Agent agent;

  ResolvedRun(
      RunPlan asked, Problem problem, RunSettings changes, RunFolder folder, boolean resuming)
      throws IOException {
    ObjectNode config = resuming ? (ObjectNode) RunFolder.read(folder.config()) : JsonText.object();
    boolean isClassical =
        asked.instances().stream().allMatch(name -> problem.classical(name).isPresent());
    earlier =
        (isClassical && asked.teacher() == null ? PlannerFiles.upgraded(config) : config)
            .withObjectProperty("run");
    plan = asked.completed(earlier);
    Environment probe = plan.environments(plan.instances().get(0)).get();
    BaseModel model = resuming ? folder.asKnown(Wrappers.modelOf(probe)) : Wrappers.modelOf(probe);
    probe.close();

    Agent start =
        plan.init() == null || (resuming && !FolderLock.isBlank(folder.checkpoints()))
            ? null
            : RunFolder.loadAgent(plan.init(), model);
    AllSettings general =
        start == null
            ? AllSettings.defaults(GraphConfig.defaults(model), NetworkConfig.defaults())
            : AllSettings.defaults(start.graph(), start.network());
    if (resuming) {
      defaults =
          JsonText.at(
              folder.config().toString(),
              () -> RunSettings.defaults().withStored(config).applyTo(general));
    } else {
      boolean plans =
          isClassical
              && changes
                  .changes()
                  .getOrDefault("learner", PlannerTraining.LEARNER)
                  .equals(PlannerTraining.LEARNER);
      AllSettings wanted = changes.applyTo(general);
      // Beliefs need the last action, and a memory.
      boolean derives =
          start == null
              && wanted.graph().includes(Derivation.TWINS)
              && !(model.isPartiallyObserved()
                  && (wanted.network().memory() == Recurrence.OFF
                      || !wanted.filters().equals(general.filters())));
      defaults =
          fitted(
                  plan,
                  problem,
                  model,
                  plans,
                  start == null,
                  derives ? problem.derived(model) : general.derived())
              .applyTo(general);
    }
    settings = changes.applyTo(defaults);
    if (resuming) {
      refuse(
          "a run resumes with its own settings, but ",
          DottedKeys.difference(defaults.toJson(), settings.toJson())
              .or(() -> plan.differenceFrom(earlier)));
    }
    if (start != null) {
      refuse(
          "a saved agent keeps its network and graph, but ",
          DottedKeys.difference(
              general.toJson(),
              AllSettings.defaults(settings.graphConfig(), settings.network()).toJson()));
    }
    agent =
        start != null
            ? start
            : Agent.create(
                model, settings.network(), settings.graphConfig(), requireNonNull(plan.seed()));
  }

  /** The defaults that depend on the problem. */
  private static RunSettings fitted(
      RunPlan plan,
      Problem problem,
      BaseModel model,
      boolean plans,
      boolean isNewAgent,
      List<String> derived) {
    RunSettings fitted =
        RunSettings.defaults()
            .with("derived", derived)
            .with("ppo", isNewAgent ? PpoConfig.defaults(model) : PpoConfig.fineTuning(model));
    // Another program's step costs many passes of the network, so more is learned from each.
    if (problem instanceof ProcessProblem) {
      fitted = fitted.with("ppo.epochs", EPOCHS_FOR_PROCESSES);
    }
    // Where no other instance is asked about, none need be generated.
    if (!plan.tests().isEmpty() && plan.instances().containsAll(plan.tests())) {
      fitted = fitted.with("coach.madeUpShare", 0);
    }
    if (plans) {
      fitted = fitted.with("learner", PlannerTraining.LEARNER);
    }
    // A planner's network scores many states of large problems.
    return plans && isNewAgent ? fitted.with("graph", "plain") : fitted;
  }

  private static void refuse(String lead, Optional<String> difference) {
    if (difference.isPresent()) {
      throw new BadInputException(lead + difference.get());
    }
  }
}
