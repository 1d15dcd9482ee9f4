package io.relata.rl.internal.episodes;

import io.relata.constraints.shared.ActionCodec;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Environment;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The dynamics of one episode, and the vectors that they take for actions. */
public record EpisodeModel(Dynamics dynamics, ActionCodec<Action> actions) {
  /** The notes are told what has no derivative. */
  public static Optional<EpisodeModel> of(
      Environment environment, BaseGroundedModel instance, Consumer<String> notes) {
    if (!(environment instanceof DifferentiableEnvironment differentiable)) {
      return Optional.empty();
    }
    try {
      Dynamics dynamics = differentiable.newDynamics();
      dynamics.gaps().forEach(notes);
      return Optional.of(
          new EpisodeModel(dynamics, ActionCodec.of(instance.actionRows(), dynamics.actions())));
    } catch (BadInputException none) {
      notes.accept(none.getMessage() + "\nTraining goes on without it there.");
      return Optional.empty();
    }
  }

  /** What the dynamics of some episodes have no derivative for. */
  public static Set<String> gapsOf(List<RunningEpisode> episodes) {
    Set<String> gaps = new LinkedHashSet<>();
    episodes.forEach(
        episode -> of(episode.environment(), episode.observation().instance(), gaps::add));
    return gaps;
  }
}
