package io.relata.wrappers;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stage between an observation and its graph. Filters are data, so that an agent file can hold
 * them; a {@link GraphPipeline} applies them in order.
 */
public final class StateFilter {
  enum Kind {
    ADD_CONSTANTS,
    ADD_LAST_ACTION,
    DROP_FALSE,
    KEEP,
    DROP
  }

  private final Kind kind;
  private final List<String> predicates;

  private StateFilter(Kind kind, List<String> predicates) {
    this.kind = kind;
    this.predicates = List.copyOf(predicates);
  }

  /** Adds the instance's constant facts. */
  public static StateFilter addConstants() {
    return new StateFilter(Kind.ADD_CONSTANTS, List.of());
  }

  /** Adds the last action's facts, except those about objects that have vanished. */
  public static StateFilter addLastAction() {
    return new StateFilter(Kind.ADD_LAST_ACTION, List.of());
  }

  /** Drops false facts, which say no more than absent ones. An action set to false stays. */
  public static StateFilter dropFalse() {
    return new StateFilter(Kind.DROP_FALSE, List.of());
  }

  /** Drops the facts of all predicates but these. */
  public static StateFilter keep(String... predicates) {
    return new StateFilter(Kind.KEEP, List.of(predicates));
  }

  /** Drops the facts of these predicates. */
  public static StateFilter drop(String... predicates) {
    return new StateFilter(Kind.DROP, List.of(predicates));
  }

  /** Reads what {@link #toString} writes. */
  @JsonCreator
  public static StateFilter parse(String text) {
    Grounding call = Grounding.parse(text);
    Kind kind = JsonText.constant(Kind.class, call.predicate());
    if (kind != Kind.KEEP && kind != Kind.DROP && !call.arguments().isEmpty()) {
      throw new BadInputException("the filter '" + call.predicate() + "' takes no arguments");
    }
    return new StateFilter(kind, call.arguments());
  }

  Kind kind() {
    return kind;
  }

  List<String> predicates() {
    return predicates;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StateFilter that
        && kind == that.kind
        && predicates.equals(that.predicates);
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The form in settings, such as {@code drop-false} or {@code keep(Age,Friends)}. */
  @JsonValue
  @Override
  public String toString() {
    return new Grounding(JsonText.name(kind), predicates).toString();
  }
}
