package io.relata.cli;

import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.model.internal.TextFiles;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Imitation;
import io.relata.rl.Learner;
import io.relata.rl.Ppo;
import io.relata.rl.Sac;
import io.relata.rl.Tasks;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A learner with the tasks that it trains on, as the settings and --teacher say. */
record Lesson(Learner learner, Tasks tasks) {
  static final List<String> LEARNERS = List.of("ppo", "sac", "cloning", "dagger", "search");

  static Lesson of(
      RunSettings settings, @Nullable String teacher, Agent agent, List<NamedInstance> instances) {
    String name = settings.learner();
    if ((name.equals("cloning") || name.equals("dagger")) != (teacher != null)) {
      throw new BadInputException(
          teacher == null
              ? "the learner " + name + " needs a --teacher"
              : "--teacher needs --set learner=cloning or --set learner=dagger");
    }
    Tasks tasks =
        Tasks.of(
            instances.stream()
                .<Supplier<Environment>>map(named -> named.instance()::newEnvironment)
                .toList());
    SearchBudget budget = SearchBudget.simulations(settings.search().simulations());
    if (teacher == null) {
      return new Lesson(
          switch (name) {
            case "sac" -> new Sac(settings.sac());
            case "search" -> Imitation.dagger(Search.guidedBy(agent, budget), settings.imitation());
            default -> new Ppo(settings.ppo());
          },
          tasks);
    }
    if (isRecording(teacher)) {
      if (name.equals("dagger")) {
        throw new BadInputException(
            "dagger asks its teacher about new states, so a recording needs learner=cloning");
      }
      return new Lesson(
          Imitation.ofRecordings(settings.imitation()),
          Tasks.recorded(EpisodeFile.read(Path.of(teacher), agent.model())));
    }
    Policy policy =
        Policies.NAMES.contains(teacher)
            ? Policies.named(teacher, budget)
            : Policies.agent(teacher, agent.model());
    return new Lesson(
        name.equals("dagger")
            ? Imitation.dagger(policy, settings.imitation())
            : Imitation.cloning(policy, settings.imitation()),
        tasks);
  }

  /** An agent file is a zip, and any other file is taken for a recording. */
  private static boolean isRecording(String teacher) {
    if (Policies.NAMES.contains(teacher) || !Files.isRegularFile(Path.of(teacher))) {
      return false;
    }
    try (InputStream in = Files.newInputStream(Path.of(teacher))) {
      return in.read() != 'P';
    } catch (IOException e) {
      throw TextFiles.unreadable(Path.of(teacher), e);
    }
  }
}
