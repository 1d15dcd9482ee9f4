package io.relata.cli.internal.classical;

import io.relata.classical.RulePolicy;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.data.shared.JsonText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** {@code relata explain} for a rule policy. */
public final class RuleExplanation {
  private RuleExplanation() {}

  /** Returns false, and prints nothing, if the agent has no rules. */
  public static boolean print(Path agent, DomainOptions domain, Console console) {
    if (domain.name() == null
        && Files.exists(agent)
        && (!Planners.isRules(agent) || agent.endsWith("rules.txt"))
        && Planners.plans(agent)) {
      RunOrigin.of(agent).ifPresent(domain::defaultTo);
    }
    Optional<RulePolicy> rules =
        domain
            .pddl()
            .filter(files -> Planners.plans(agent))
            .flatMap(files -> Planners.of(agent, files.domain()).rules());
    rules.ifPresent(
        policy ->
            console.result(
                JsonText.object()
                    .put("rules", policy.toString())
                    .put("words", policy.inWords())
                    .put("terminates", policy.terminates()),
                policy.inWords()
                    + (policy.terminates()
                        ? "\n\nThese rules cannot be followed for ever, in any problem."
                        : "\n\nNo proof was found that these rules cannot be followed for ever.")));
    return rules.isPresent();
  }
}
