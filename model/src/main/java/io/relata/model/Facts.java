package io.relata.model;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import io.relata.model.Predicate.Role;
import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from groundings to values, in order of insertion. It is made from names or from
 * a {@link FactTable}, and works out the other form only when that is asked for.
 */
public abstract sealed class Facts extends AbstractMap<Grounding, Value> permits State, Action {
  // At least one is set. Both types are immutable, so a race only repeats work.
  private volatile @Nullable ImmutableMap<Grounding, Value> named;
  private volatile @Nullable FactTable indexed;

  Facts(Map<Grounding, Value> facts) {
    facts.forEach(
        (grounding, value) -> {
          if (value instanceof Value.Real real && Double.isNaN(real.value())) {
            throw new OverflowException(grounding + ": NaN is not a value of real");
          }
        });
    named = ImmutableMap.copyOf(facts);
  }

  Facts(FactTable table) {
    indexed = table;
  }

  /** The roles of the predicates that may appear. */
  abstract Set<Role> roles();

  final FactTable indexedFor(BaseGroundedModel instance) {
    FactTable table = indexed;
    if (table == null || table.instance() != instance) {
      table = FactIndexer.index(instance, named(), roles());
      indexed = table;
    }
    return table;
  }

  private ImmutableMap<Grounding, Value> named() {
    ImmutableMap<Grounding, Value> map = named;
    if (map == null) {
      FactTable table = requireNonNull(indexed);
      ImmutableMap.Builder<Grounding, Value> facts =
          ImmutableMap.builderWithExpectedSize(table.size());
      for (int row = 0; row < table.size(); row++) {
        facts.put(table.grounding(row), table.value(row));
      }
      map = facts.buildKeepingLast();
      named = map;
    }
    return map;
  }

  /** Whether {@link BaseGroundedModel#index} has nothing left to do for these facts. */
  public final boolean isIndexedFor(BaseGroundedModel instance) {
    FactTable table = indexed;
    return table != null && table.instance() == instance;
  }

  /** Whether the fact is present and true. */
  public final boolean holds(String predicate, String... arguments) {
    return Value.TRUE.equals(get(Grounding.of(predicate, arguments)));
  }

  @Override
  public final Set<Map.Entry<Grounding, Value>> entrySet() {
    return named().entrySet();
  }

  @Override
  public final @Nullable Value get(@Nullable Object grounding) {
    return named().get(grounding);
  }

  @Override
  public final boolean containsKey(@Nullable Object grounding) {
    return named().containsKey(grounding);
  }

  @Override
  public final int size() {
    FactTable table = indexed;
    return table != null ? table.size() : named().size();
  }

  /**
   * Collects facts. Setting a grounding again replaces its value.
   *
   * @param <T> what is built
   */
  public static final class Builder<T extends Facts> {
    private final Map<Grounding, Value> facts = new LinkedHashMap<>();
    private final Function<Map<Grounding, Value>, T> factory;

    Builder(Function<Map<Grounding, Value>, T> factory) {
      this.factory = factory;
    }

    /** Adds a true fact. */
    public Builder<T> add(String predicate, String... arguments) {
      return set(predicate, true, arguments);
    }

    public Builder<T> set(String predicate, boolean value, String... arguments) {
      return set(predicate, Value.of(value), arguments);
    }

    public Builder<T> set(String predicate, long value, String... arguments) {
      return set(predicate, Value.of(value), arguments);
    }

    public Builder<T> set(String predicate, double value, String... arguments) {
      return set(predicate, Value.of(value), arguments);
    }

    public Builder<T> set(String predicate, Value value, String... arguments) {
      return set(Grounding.of(predicate, arguments), value);
    }

    public Builder<T> set(Grounding grounding, Value value) {
      facts.put(grounding, value);
      return this;
    }

    public T build() {
      return factory.apply(facts);
    }
  }
}
