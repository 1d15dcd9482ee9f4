package io.relata.pddl.shared;

import java.util.List;
import java.util.stream.Stream;

/** What an action does. All its conditions read the state before it. */
public sealed interface Effect {
  Effect NOTHING = new Together(List.of());

  /** Adds an atom, or deletes it. An add beats a delete. */
  record Change(Condition.Literal literal) implements Effect {}

  /** A conjunction. */
  record Together(List<Effect> parts) implements Effect {}

  /** {@code forall} and {@code when}: once for each answer. */
  record Each(Query query, Effect body) implements Effect {}

  /** One of some outcomes, whose probabilities add up to 1. */
  record Chance(List<Double> probabilities, List<Effect> outcomes) implements Effect {}

  /** Gives a function a value, or adds to the one that it has. Additions to one function add up. */
  record Update(Condition.Literal target, boolean adds, Expression amount) implements Effect {}

  /** Adds to the cost or to the reward. */
  record Pay(boolean isCost, Expression amount) implements Effect {}

  /** The parts of nested conjunctions. */
  static List<Effect> conjuncts(Effect effect) {
    return effect instanceof Together together
        ? together.parts().stream().flatMap(part -> conjuncts(part).stream()).toList()
        : List.of(effect);
  }

  /** An effect and all that lies within it. */
  static Stream<Effect> all(Effect effect) {
    List<Effect> within =
        effect instanceof Together together
            ? together.parts()
            : effect instanceof Chance chance
                ? chance.outcomes()
                : effect instanceof Each each ? List.of(each.body()) : List.of();
    return Stream.concat(Stream.of(effect), within.stream().flatMap(Effect::all));
  }
}
