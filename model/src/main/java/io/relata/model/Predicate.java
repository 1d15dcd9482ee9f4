package io.relata.model;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A lifted relation, such as {@code Friends(person, person)}.
 *
 * @param parameters the type of each argument
 * @param defaultValue for an action, its value where an {@link Action} leaves it out; else null
 */
public record Predicate(
    String name, Role role, List<String> parameters, Range range, @Nullable Value defaultValue) {
  /** What a predicate's facts are for. */
  public enum Role {
    /** What the agent observes at each step. */
    STATE,
    /** Fixed for an instance. */
    CONSTANT,
    /** Chosen by the agent. */
    ACTION
  }

  public Predicate {
    parameters = List.copyOf(parameters);
    if ((role == Role.ACTION) != (defaultValue != null)) {
      throw new BadInputException(
          "predicate '" + name + "': actions, and only actions, have a default value");
    }
    if (range.equals(Range.REAL) && defaultValue instanceof Value.Int whole) {
      defaultValue = Value.of(whole.asDouble());
    }
  }

  public int arity() {
    return parameters.size();
  }

  /** The declaration, such as {@code state Age(person): real}. */
  @Override
  public String toString() {
    return role.name().toLowerCase(Locale.ROOT)
        + " "
        + name
        + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")")
        + ": "
        + range
        + (defaultValue == null ? "" : " = " + defaultValue);
  }
}
