package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.data.Episode;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.AllSettings;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Imitation;
import io.relata.rl.Learner;
import io.relata.rl.Ppo;
import io.relata.rl.Sac;
import io.relata.rl.Tasks;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a user asked of a {@link TrainingRun}. What is null comes from the run that is resumed, or
 * else is the default.
 *
 * @param notes goes into the provenance
 */
record RunPlan(
    String name,
    Problem problem,
    List<String> instances,
    List<String> tests,
    RunSettings settings,
    @Nullable Budget budget,
    @Nullable Long seed,
    @Nullable Path init,
    @Nullable Teacher teacher,
    Map<String, String> notes) {

  /** A policy to imitate, or else episodes. */
  record Teacher(@Nullable Policy policy, List<Episode> recordings) {}

  Supplier<Environment> environments(String instance) {
    return () -> problem.newEnvironment(instance);
  }

  /**
   * With what it leaves open taken from an earlier run's provenance, which is missing for a new
   * run.
   */
  RunPlan completed(JsonNode earlier) {
    Budget stored =
        earlier.path("steps").isNumber()
            ? Budget.steps(earlier.get("steps").asLong())
            : Budget.minutes(earlier.path("minutes").asDouble(1));
    Map<String, String> allNotes = new LinkedHashMap<>();
    earlier
        .path("notes")
        .properties()
        .forEach(note -> allNotes.put(note.getKey(), note.getValue().asText()));
    allNotes.putAll(notes);
    return new RunPlan(
        name,
        problem,
        instances,
        tests,
        settings,
        Objects.requireNonNullElse(budget, stored),
        Objects.requireNonNullElse(seed, earlier.path("seed").asLong()),
        init,
        teacher,
        allNotes);
  }

  ObjectNode provenance() {
    ObjectNode json = JsonText.object().put("domain", name);
    instances.forEach(json.putArray("instances")::add);
    tests.forEach(json.putArray("test")::add);
    requireNonNull(budget).inSteps().ifPresent(steps -> json.put("steps", steps));
    budget.inMinutes().ifPresent(minutes -> json.put("minutes", minutes));
    json.put("seed", seed);
    ArrayNode fingerprints = json.putArray("fingerprints");
    instances.forEach(instance -> fingerprints.add(problem.fingerprint(instance)));
    notes.forEach(json.putObject("notes")::put);
    return json.put(
            "relata",
            Objects.requireNonNullElse(
                RunPlan.class.getPackage().getImplementationVersion(), "unpackaged"))
        .put("java", Runtime.version().toString())
        .put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  /** Names what keeps this from being an earlier run. Its budget and its tests may differ. */
  Optional<String> differenceFrom(JsonNode earlier) {
    ObjectNode now = provenance();
    Optional<String> difference =
        DottedKeys.difference(
            ((ObjectNode) earlier.deepCopy()).retain("seed", "instances", "notes"), now);
    return difference.or(
        () ->
            IntStream.range(0, instances.size())
                .filter(
                    i ->
                        !earlier
                            .path("fingerprints")
                            .path(i)
                            .equals(now.path("fingerprints").path(i)))
                .mapToObj(
                    i ->
                        "the text of the domain or of instance "
                            + instances.get(i)
                            + " has changed")
                .findFirst());
  }

  /** The learner that the settings name, with its tasks. */
  Map.Entry<Learner, Tasks> lesson(AllSettings all, Agent agent) {
    String learner = all.learner();
    if ((learner.equals("cloning") || learner.equals("dagger")) != (teacher != null)) {
      throw new BadInputException(
          teacher == null
              ? "the learner " + learner + " needs a --teacher"
              : "--teacher needs --set learner=cloning or --set learner=dagger");
    }
    Tasks tasks = Tasks.of(Lists.transform(instances, this::environments));
    if (teacher == null) {
      return Map.entry(
          switch (learner) {
            case "sac" -> new Sac(all.sac());
            case "search" ->
                Imitation.dagger(
                    Search.guidedBy(agent, SearchBudget.simulations(all.search().simulations())),
                    all.imitation());
            default -> new Ppo(all.ppo());
          },
          tasks);
    }
    Policy policy = teacher.policy();
    if (policy != null) {
      return Map.entry(
          learner.equals("dagger")
              ? Imitation.dagger(policy, all.imitation())
              : Imitation.cloning(policy, all.imitation()),
          tasks);
    }
    if (learner.equals("dagger")) {
      throw new BadInputException(
          "dagger asks its teacher about new states, so a recording needs learner=cloning");
    }
    return Map.entry(Imitation.ofRecordings(all.imitation()), Tasks.recorded(teacher.recordings()));
  }
}
