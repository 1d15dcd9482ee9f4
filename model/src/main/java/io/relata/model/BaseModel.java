package io.relata.model;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import io.relata.model.Predicate.Role;
import io.relata.model.shared.Suggestions;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A domain's lifted vocabulary: types, predicates and actions, and nothing of any instance.
 *
 * <p>Types and predicates are kept in order of name, so the order of declaration never matters.
 */
public final class BaseModel {
  private final ImmutableList<String> types;
  private final ImmutableMap<String, List<String>> enums;
  private final ImmutableList<Predicate> predicates;
  private final Map<String, Integer> predicateIndices = new HashMap<>();

  // By predicate index, so that the hot path compares no strings.
  private final int[][] parameterTypes;
  private final int[] valueTypes;
  private final int[] objectValueTypes;
  private final boolean partiallyObserved;
  private final ImmutableMap<String, Value> constantDefaults;
  private final ImmutableSet<String> implied;

  private BaseModel(Builder builder) {
    constantDefaults = ImmutableMap.copyOf(builder.constantDefaults);
    implied = ImmutableSet.copyOf(builder.implied);
    types = ImmutableList.copyOf(builder.types);
    partiallyObserved = builder.partiallyObserved;
    enums = ImmutableMap.copyOf(builder.enums);
    predicates = ImmutableList.copyOf(builder.predicates.values());
    parameterTypes = new int[predicates.size()][];
    valueTypes = new int[predicates.size()];
    objectValueTypes = new int[predicates.size()];
    for (int p = 0; p < predicates.size(); p++) {
      Predicate predicate = predicates.get(p);
      predicateIndices.put(predicate.name(), p);
      try {
        parameterTypes[p] = predicate.parameters().stream().mapToInt(this::typeIndex).toArray();
        valueTypes[p] = predicate.range().isSymbolic() ? typeIndex(predicate.range().name()) : -1;
        objectValueTypes[p] = enums.containsKey(predicate.range().name()) ? -1 : valueTypes[p];
        checkDefault(predicate);
      } catch (BadInputException e) {
        throw new BadInputException("predicate '" + predicate.name() + "': " + e.getMessage(), e);
      }
    }
  }

  private void checkDefault(Predicate predicate) {
    Value value = constantDefaults.getOrDefault(predicate.name(), predicate.defaultValue());
    Range range = predicate.range();
    boolean fits =
        value == null
            || (value instanceof Value.Bool && range.isBool())
            || (value instanceof Value.Int && range.equals(Range.INT))
            || (value instanceof Value.Real real
                && range.equals(Range.REAL)
                && (Double.isFinite(real.value()) || predicate.role() == Role.CONSTANT))
            || (value instanceof Value.Symbol symbol
                && enumValues(range.name()).contains(symbol.name()));
    if (!fits) {
      throw new BadInputException("the default " + value + " is not a value of " + range);
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * By predicate, what a constant is where a database or a line of JSON gives it no value. Two
   * models that differ only in these are equal, since no weight depends on them.
   */
  public Map<String, Value> constantDefaults() {
    return constantDefaults;
  }

  /** A builder that starts with this model's declarations. */
  public Builder toBuilder() {
    Builder builder = builder();
    builder.constantDefaults.putAll(constantDefaults);
    builder.implied.addAll(implied);
    for (String type : types) {
      if (enums.containsKey(type)) {
        builder.enumType(type, enumValues(type).toArray(String[]::new));
      } else {
        builder.type(type);
      }
    }
    predicates.forEach(builder::predicate);
    builder.partiallyObserved = partiallyObserved;
    return builder;
  }

  /**
   * This model as an agent sees it that knows these predicates: without the other {@linkplain
   * Builder#impliedConstant implied constants}.
   */
  public BaseModel asKnownTo(Collection<String> predicateNames) {
    Builder builder = toBuilder();
    builder
        .predicates
        .keySet()
        .removeIf(name -> implied.contains(name) && !predicateNames.contains(name));
    return builder.predicates.size() == predicates.size() ? this : builder.build();
  }

  /** The same for the predicates of another model. */
  public BaseModel asKnownTo(BaseModel other) {
    return asKnownTo(other.predicateIndices.keySet());
  }

  /** Whether some action takes an integer or a real. */
  public boolean hasNumericActions() {
    return predicates.stream()
        .anyMatch(
            predicate ->
                predicate.role() == Predicate.Role.ACTION && predicate.range().isNumeric());
  }

  /** Whether observations leave part of the state out. Agents then remember by default. */
  public boolean isPartiallyObserved() {
    return partiallyObserved;
  }

  /** The object and enum types. */
  public List<String> types() {
    return types;
  }

  /** The values of an enum type in order of declaration, or none for an object type. */
  public List<String> enumValues(String type) {
    return enums.getOrDefault(type, List.of());
  }

  /** The state, constant and action predicates. */
  public List<Predicate> predicates() {
    return predicates;
  }

  /** The position of a type in {@link #types}; an unknown one is refused. */
  public int typeIndex(String name) {
    int index = Collections.binarySearch(types, name);
    if (index < 0) {
      throw new BadInputException("unknown type '" + name + "'" + Suggestions.orList(name, types));
    }
    return index;
  }

  /** The position of a predicate in {@link #predicates}; an unknown one is refused. */
  public int predicateIndex(String name) {
    Integer index = predicateIndices.get(name);
    if (index == null) {
      throw new BadInputException(
          "unknown predicate '"
              + name
              + "'"
              + Suggestions.orList(name, Lists.transform(predicates, Predicate::name)));
    }
    return index;
  }

  /** The predicate of a grounding, once its name and arity are checked. */
  int predicateIndex(Grounding grounding) {
    int index = predicateIndex(grounding.predicate());
    Predicate predicate = predicates.get(index);
    if (grounding.arguments().size() != predicate.arity()) {
      throw new BadInputException(
          "wrong number of arguments: "
              + predicate
              + " takes "
              + predicate.arity()
              + ", not "
              + grounding.arguments().size());
    }
    return index;
  }

  int[] parameterTypes(int predicate) {
    return parameterTypes[predicate];
  }

  /** The type of a predicate's values, or -1 if they are booleans or numbers. */
  int valueType(int predicate) {
    return valueTypes[predicate];
  }

  /** The index of the type of a predicate's values if they are objects, and else -1. */
  public int objectValueType(int predicate) {
    return objectValueTypes[predicate];
  }

  /** Names the first predicate or type in which {@code other} differs, if any does. */
  public Optional<String> differenceFrom(BaseModel other) {
    return missingFrom(other)
        .or(
            () ->
                other.predicates.stream()
                    .filter(theirs -> !predicateIndices.containsKey(theirs.name()))
                    .findFirst()
                    .map(theirs -> "predicate '" + theirs.name() + "' is new"))
        .or(() -> Optional.of(otherTypes(other)).filter(text -> !types.equals(other.types)));
  }

  /** The same, but {@code other} may have more. */
  public Optional<String> missingFrom(BaseModel other) {
    for (Predicate mine : predicates) {
      Integer index = other.predicateIndices.get(mine.name());
      if (index == null) {
        return Optional.of("predicate '" + mine.name() + "' is missing");
      }
      Predicate theirs = other.predicates.get(index);
      if (!mine.equals(theirs)) {
        return Optional.of(
            "predicate '" + mine.name() + "' is '" + theirs + "', not '" + mine + "'");
      }
    }
    if (!other.types.containsAll(types)) {
      return Optional.of(otherTypes(other));
    }
    return types.stream()
        .filter(type -> !enumValues(type).equals(other.enumValues(type)))
        .findFirst()
        .map(
            type ->
                "the values of '"
                    + type
                    + "' are "
                    + other.enumValues(type)
                    + ", not "
                    + enumValues(type));
  }

  private String otherTypes(BaseModel other) {
    return "the types are " + other.types + ", not " + types;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof BaseModel that
            && types.equals(that.types)
            && enums.equals(that.enums)
            && predicates.equals(that.predicates)
            && partiallyObserved == that.partiallyObserved);
  }

  @Override
  public int hashCode() {
    return Objects.hash(types, enums, predicates);
  }

  /** One declaration a line. */
  @Override
  public String toString() {
    Stream<String> typeLines =
        types.stream()
            .map(
                type ->
                    enums.containsKey(type)
                        ? "enum " + type + " {" + String.join(", ", enumValues(type)) + "}"
                        : "type " + type);
    return Stream.concat(
            typeLines,
            predicates.stream()
                .sorted(Comparator.comparing(Predicate::role))
                .map(Predicate::toString))
        .collect(Collectors.joining("\n"));
  }

  /** Collects declarations, in any order. */
  public static final class Builder {
    private final SortedSet<String> types = new TreeSet<>();
    private final SortedMap<String, List<String>> enums = new TreeMap<>();
    private final Set<String> enumValues = new HashSet<>();
    private final SortedMap<String, Predicate> predicates = new TreeMap<>();
    private final SortedMap<String, Value> constantDefaults = new TreeMap<>();

    private final Set<String> implied = new HashSet<>();
    private boolean partiallyObserved;

    private Builder() {}

    /** Says that observations leave part of the state out. */
    public Builder partiallyObserved() {
      partiallyObserved = true;
      return this;
    }

    /** Declares a type whose objects each instance lists. */
    public Builder type(String name) {
      if (!new Range(name).isSymbolic() || !types.add(name)) {
        throw new BadInputException("the type name '" + name + "' is taken");
      }
      return this;
    }

    /** Declares a type whose values are the same in every instance. */
    public Builder enumType(String name, String... values) {
      if (values.length == 0) {
        throw new BadInputException("the enum type '" + name + "' has no values");
      }
      for (String value : values) {
        if (!enumValues.add(value)) {
          throw new BadInputException("the enum value '" + value + "' is declared twice");
        }
      }
      enums.put(name, List.of(values));
      return type(name);
    }

    /** Declares a boolean state predicate. */
    public Builder bool(String name, String... parameters) {
      return state(name, Range.BOOL, parameters);
    }

    /** Declares an integer state predicate. */
    public Builder integer(String name, String... parameters) {
      return state(name, Range.INT, parameters);
    }

    /** Declares a real state predicate. */
    public Builder real(String name, String... parameters) {
      return state(name, Range.REAL, parameters);
    }

    /** Declares a state predicate of any range. */
    public Builder state(String name, Range range, String... parameters) {
      return predicate(new Predicate(name, Role.STATE, List.of(parameters), range, null));
    }

    /** Declares a predicate whose facts are fixed for an instance. */
    public Builder constant(String name, Range range, String... parameters) {
      return predicate(new Predicate(name, Role.CONSTANT, List.of(parameters), range, null));
    }

    /**
     * Declares a constant that a reader adds to what the user wrote. An agent that was trained
     * without it still plays, and does not see it.
     */
    public Builder impliedConstant(String name, Range range, String... parameters) {
      implied.add(name);
      return constant(name, range, parameters);
    }

    /** Gives a constant that was declared one of the {@link BaseModel#constantDefaults}. */
    public Builder constantDefault(String name, Value value) {
      Predicate constant = predicates.get(name);
      if (constant == null || constant.role() != Role.CONSTANT) {
        throw new BadInputException("'" + name + "' is not declared as a constant");
      }
      constantDefaults.put(
          name,
          constant.range().equals(Range.REAL) && value instanceof Value.Int
              ? Value.of(value.asDouble())
              : value);
      return this;
    }

    /** Declares a boolean action that is false unless it is chosen. */
    public Builder action(String name, String... parameters) {
      return action(name, Range.BOOL, Value.FALSE, parameters);
    }

    /** Declares an action of any range but an object type. */
    public Builder action(String name, Range range, Value defaultValue, String... parameters) {
      return predicate(new Predicate(name, Role.ACTION, List.of(parameters), range, defaultValue));
    }

    public Builder predicate(Predicate predicate) {
      if (predicates.putIfAbsent(predicate.name(), predicate) != null) {
        throw new BadInputException("predicate '" + predicate.name() + "' is declared twice");
      }
      return this;
    }

    public BaseModel build() {
      return new BaseModel(this);
    }
  }
}
