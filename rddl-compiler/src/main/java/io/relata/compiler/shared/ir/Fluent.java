package io.relata.compiler.shared.ir;

import io.relata.compiler.shared.text.Position;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A declared fluent.
 *
 * @param index its position in its domain
 * @param initial its default value, held as its range says; for an object, ask {@link
 *     Instance#initial}
 */
public record Fluent(
    String name,
    Kind kind,
    List<Type> parameters,
    Type range,
    long initial,
    int index,
    Position position) {
  /** In the order in which a step's cells are laid out; constants have no cells. */
  public enum Kind {
    STATE("state-fluent"),
    OBSERVED("observ-fluent"),
    ACTION("action-fluent"),
    INTERMEDIATE("interm-fluent"),
    DERIVED("derived-fluent"),
    CONSTANT("non-fluent");

    private final String keyword;

    Kind(String keyword) {
      this.keyword = keyword;
    }

    @Override
    public String toString() {
      return keyword;
    }
  }

  public String signature() {
    return parameters.isEmpty()
        ? name
        : parameters.stream().map(Type::name).collect(Collectors.joining(", ", name + "(", ")"));
  }

  @Override
  public int hashCode() {
    return index;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fluent that && index == that.index;
  }

  @Override
  public String toString() {
    return name;
  }
}
