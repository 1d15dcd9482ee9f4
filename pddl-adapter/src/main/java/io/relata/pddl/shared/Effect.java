package io.relata.pddl.shared;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** Adds to the cost or to the reward: the factor, times a function's value if there is one. */
  record Pay(boolean isCost, double factor, Condition.@Nullable Literal function)
      implements Effect {}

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
