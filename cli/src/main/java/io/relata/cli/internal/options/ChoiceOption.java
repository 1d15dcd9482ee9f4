package io.relata.cli.internal.options;

import io.relata.policy.Agent;
import io.relata.policy.Choice;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Whether an agent acts greedily or samples. */
public final class ChoiceOption {
  @Option(
      names = "--choose",
      paramLabel = "greedy|sample",
      description = "Default: whichever did better on the training instances.")
  private @Nullable Choice choice;

  /** Sets it in an agent that was loaded, and leaves the file as it is. */
  public Agent applyTo(Agent agent) {
    Optional.ofNullable(choice).ifPresent(agent::setChoice);
    return agent;
  }
}
