package io.relata.cli.internal.inputs;

import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Method;
import io.relata.classical.RulePolicy;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.policy.shared.AgentArchive;
import io.relata.support.shared.Settings;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The classical planners that AGENT can name. */
public final class Planners {
  private static final double MILLIS_FOR_A_PLAN = 30_000;

  private Planners() {}

  /** Of an agent, a checkpoint or a file of rules; without one, search alone. */
  public static ClassicalPlanner of(
      @Nullable String agent, PddlDomain domain, List<String> methods) {
    ClassicalPlanner planner =
        agent == null ? ClassicalPlanner.of(domain) : of(Policies.path(agent), domain);
    return methods.isEmpty()
        ? planner
        : planner.withOrder(
            methods.stream()
                .map(name -> JsonText.at("--methods", () -> JsonText.constant(Method.class, name)))
                .distinct()
                .toList());
  }

  public static ClassicalPlanner of(Path path, PddlDomain domain) {
    if (isText(path)) {
      return ClassicalPlanner.of(domain).withRules(RulePolicy.load(path, domain));
    }
    return RunFolder.isCheckpoint(path)
        ? ClassicalPlanner.of(domain).withNetwork(RunFolder.loadAgent(path, domain.model()))
        : ClassicalPlanner.load(RunFolder.agentFile(path), domain);
  }

  /** Whether it is a file, but no agent's: that is a zip, which starts with a P. */
  public static boolean isText(Path path) {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return in.read() != 'P';
    } catch (IOException e) {
      throw TextFiles.unreadable(path, e);
    }
  }

  /** Whether it is more than a network. */
  public static boolean plans(Path path) {
    return isText(path) || AgentArchive.hasPlanner(RunFolder.agentFile(path));
  }

  /** Absent where AGENT means what it does for any other problem. */
  public static Optional<Policy> policy(
      String agent, List<Optional<PddlProblem>> instances, @Nullable Double millis) {
    List<PddlProblem> problems =
        instances.stream().flatMap(Optional::stream).filter(PddlProblem::isDeterministic).toList();
    boolean isName = Policies.isName(agent);
    if (problems.size() < instances.size()
        || (isName ? !agent.equals(Policies.REPLAN) : !plans(Policies.path(agent)))) {
      return Optional.empty();
    }
    double time = Objects.requireNonNullElse(millis, MILLIS_FOR_A_PLAN);
    Settings.checkBetween("--search-ms", time, 0.001, 3_600_000);
    return Optional.of(
        of(isName ? null : agent, problems.get(0).domain(), List.of())
            .policy(problems, Duration.ofNanos((long) (1e6 * time))));
  }
}
