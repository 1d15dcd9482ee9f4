package io.relata.wrappers.shared;

import com.google.common.collect.Streams;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A concept, a role or a feature.
 *
 * @param name of its predicate or object, if it has one
 */
public record Element(
    Constructor constructor, List<Element> parts, String name, List<Integer> positions) {
  public static Element of(Constructor constructor, Element... parts) {
    return new Element(constructor, List.of(parts), "", List.of());
  }

  public static Element named(Constructor constructor, String name, Integer... positions) {
    return new Element(constructor, List.of(), name, List.of(positions));
  }

  public char kind() {
    return constructor.kind();
  }

  public Element part(int index) {
    return parts.get(index);
  }

  /** The number of constructors. */
  public int complexity() {
    return 1 + parts.stream().mapToInt(Element::complexity).sum();
  }

  public boolean isClosure() {
    return constructor == Constructor.R_TRANSITIVE_CLOSURE
        || constructor == Constructor.R_TRANSITIVE_REFLEXIVE_CLOSURE;
  }

  /** A role backwards, with the turn pushed down to its predicates where that is free. */
  Element inverse() {
    return switch (constructor) {
      case R_PRIMITIVE -> named(constructor, name, positions.get(1), positions.get(0));
      case R_INVERSE -> part(0);
      case R_TOP -> this;
      case R_AND, R_OR, R_DIFF, R_NOT, R_TRANSITIVE_CLOSURE, R_TRANSITIVE_REFLEXIVE_CLOSURE ->
          of(constructor, parts.stream().map(Element::inverse).toArray(Element[]::new));
      default -> of(Constructor.R_INVERSE, this);
    };
  }

  /** As DLPlan writes it. */
  @Override
  public String toString() {
    return constructor.signature.isEmpty()
        ? constructor.keyword()
        : Streams.concat(
                Stream.of(name).filter(own -> !own.isEmpty()), parts.stream(), positions.stream())
            .map(String::valueOf)
            .collect(Collectors.joining(",", constructor.keyword() + "(", ")"));
  }
}
