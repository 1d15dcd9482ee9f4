package io.relata.pddl;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.pddl.shared.Effects;
import io.relata.pddl.shared.Episodes;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.StateDelta;
import io.relata.pddl.shared.Task;
import io.relata.pddl.shared.Translation;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Steps all the environments of one problem. They share one world, so that a copy costs nothing and
 * the static facts are indexed once.
 */
final class Simulator {
  // With more, a policy is offered one of each group of actions that differ only by twins.
  private static final int MOST_OFFERED = 10_000;

  private final MutableState world;
  private final Translation translation;
  private final Episodes episodes;
  private @Nullable Position present;

  /** A state, and what a policy sees of it. */
  // Compared by identity.
  @SuppressWarnings("ArrayRecordComponent")
  record Position(int[] state, State facts, boolean isOver, int unmetGoals) {}

  record Move(Position next, double reward) {}

  Simulator(Task task, Translation translation) {
    world = new MutableState(task);
    this.translation = translation;
    episodes = new Episodes(task);
  }

  static Effects.Dice dice(RandomGenerator random) {
    return probabilities -> {
      double left = random.nextDouble();
      int outcome = 0;
      while (outcome < probabilities.size() - 1 && left >= probabilities.get(outcome)) {
        left -= probabilities.get(outcome++);
      }
      return outcome;
    };
  }

  Episodes episodes() {
    return episodes;
  }

  synchronized Position start(RandomGenerator random) {
    world.restart(dice(random));
    return arrive();
  }

  synchronized Position at(State facts) {
    world.moveTo(translation.state(facts, world));
    return arrive();
  }

  Observation observe(Position position) {
    Observation observation = Observation.of(translation.instance(), position.facts());
    return position.isOver()
        ? observation.withLegality(Legality.upTo(0)).withStepsLeft(0)
        : observation.withLegality(
            Legality.oneOf(() -> offered(position), action -> legal(position, action).isPresent()));
  }

  synchronized Move step(Position from, Action action, RandomGenerator random) {
    GroundAction operator =
        legal(from, action)
            .orElseThrow(
                () ->
                    new BadInputException(
                        (action.isEmpty() ? "the no-op" : action.keySet())
                            + " is illegal here: a step of PDDL is one action whose precondition"
                            + " holds"));
    StateDelta outcome = world.outcome(operator, dice(random));
    world.flip(outcome.flips());
    Position next = arrive();
    return new Move(
        next,
        outcome.reward() - outcome.cost() + (next.isOver() ? episodes.rewardAtEnd(world) : 0));
  }

  private synchronized Optional<GroundAction> legal(Position position, Action action) {
    visit(position);
    return translation.operator(action).filter(world::allows);
  }

  private synchronized long[] offered(Position position) {
    visit(position);
    List<GroundAction> all = world.legal(false, MOST_OFFERED + 1);
    return translation.rows(all.size() > MOST_OFFERED ? world.choices() : all);
  }

  @SuppressWarnings("ReferenceEquality")
  private void visit(Position position) {
    if (present != position) {
      world.moveTo(position.state());
      present = position;
    }
  }

  private Position arrive() {
    present =
        new Position(
            world.state(), translation.facts(world), Episodes.isOver(world), world.unmetGoals());
    return present;
  }
}
