package io.relata.model;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.constraints.shared.ActionRows;
import io.relata.model.Predicate.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One instance of a {@link BaseModel}: its objects and its constant facts. Immutable; where objects
 * appear or vanish, an environment makes a new one.
 *
 * <p>Objects are numbered by type, and within a type in order of declaration. Enum values count as
 * objects.
 */
public final class BaseGroundedModel {

  private final BaseModel model;
  private final ImmutableList<String> objects;
  private final Map<String, Integer> objectIndices = new HashMap<>();
  private final int[] typeStarts;
  private final int[] objectTypes;
  private final FactTable constants;
  private final Supplier<NumberedActions> actions =
      Suppliers.memoize(() -> new NumberedActions(this));
  private final Supplier<FactTable> groundActions = Suppliers.memoize(() -> actions().list());

  private BaseGroundedModel(Builder builder) {
    model = builder.model;
    objects = ImmutableList.copyOf(Iterables.concat(builder.objects));
    typeStarts = new int[model.types().size() + 1];
    objectTypes = new int[objects.size()];
    for (int type = 0; type < model.types().size(); type++) {
      typeStarts[type + 1] = typeStarts[type] + builder.objects.get(type).size();
      Arrays.fill(objectTypes, typeStarts[type], typeStarts[type + 1], type);
    }
    for (String object : objects) {
      objectIndices.put(object, objectIndices.size());
    }
    constants = FactIndexer.index(this, builder.constants, EnumSet.of(Role.CONSTANT));
  }

  public static Builder builder(BaseModel model) {
    return new Builder(model);
  }

  /** The same objects with other constants. */
  public BaseGroundedModel withConstants(State facts) {
    return withModel(model, facts);
  }

  /** The same objects in a model that has the same types. */
  public BaseGroundedModel withModel(BaseModel other, State facts) {
    Builder builder = builder(other).constants(facts);
    model.types().stream()
        .filter(type -> model.enumValues(type).isEmpty())
        .forEach(type -> builder.objects(type, objects(type)));
    return builder.build();
  }

  public BaseModel model() {
    return model;
  }

  /** Every object and enum value; an object's index is its position here. */
  public List<String> objects() {
    return objects;
  }

  public List<String> objects(String type) {
    int index = model.typeIndex(type);
    return objects.subList(typeStarts[index], typeStarts[index + 1]);
  }

  /** The index of an object, or -1 if this instance has none of that name. */
  public int objectIndex(String name) {
    return objectIndices.getOrDefault(name, -1);
  }

  /** The index in {@link BaseModel#types} of an object's type. */
  public int typeOf(int object) {
    return objectTypes[object];
  }

  /** The index of a type's first object. Its last is just before the next type's first. */
  public int firstObject(int type) {
    return typeStarts[type];
  }

  public FactTable constants() {
    return constants;
  }

  /** Every well-typed ground action at its default value: by predicate, last argument fastest. */
  public FactTable groundActions() {
    return groundActions.get();
  }

  /**
   * Checks facts against this instance and returns them in indexed form. Costs nothing for facts
   * that are indexed already.
   *
   * @throws BadInputException naming the first fact that does not fit
   */
  public FactTable index(Facts facts) {
    return facts.indexedFor(this);
  }

  /**
   * The ground actions by number.
   *
   * @hidden
   */
  public ActionRows<Action, Grounding> actionRows() {
    return actions();
  }

  NumberedActions actions() {
    return actions.get();
  }

  /** Collects an instance's objects and constants. */
  public static final class Builder {
    private final BaseModel model;
    private final List<List<String>> objects = new ArrayList<>();
    private final Map<String, String> types = new HashMap<>();
    private State constants = State.empty();

    private Builder(BaseModel model) {
      this.model = model;
      for (String type : model.types()) {
        objects.add(new ArrayList<>(model.enumValues(type)));
        model.enumValues(type).forEach(value -> types.put(value, type));
      }
    }

    public Builder objects(String type, String... names) {
      return objects(type, List.of(names));
    }

    public Builder objects(String type, Collection<String> names) {
      List<String> ofType = objects.get(model.typeIndex(type));
      if (!model.enumValues(type).isEmpty()) {
        throw new BadInputException("'" + type + "' is an enum type: its values are in the model");
      }
      for (String name : names) {
        String earlier = types.putIfAbsent(name, type);
        if (earlier != null) {
          throw new BadInputException("object '" + name + "' is declared already, as a " + earlier);
        }
        ofType.add(name);
      }
      return this;
    }

    /** Declares the objects that {@code facts} mention and that are not declared yet. */
    public Builder objectsIn(Facts facts) {
      facts.forEach(
          (grounding, value) -> {
            Predicate predicate;
            try {
              predicate = model.predicates().get(model.predicateIndex(grounding));
            } catch (BadInputException e) {
              throw FactIndexer.refusal(grounding, e);
            }
            for (int i = 0; i < predicate.arity(); i++) {
              declareIfNew(predicate.parameters().get(i), grounding.arguments().get(i));
            }
            if (predicate.range().isSymbolic() && value instanceof Value.Symbol symbol) {
              declareIfNew(predicate.range().name(), symbol.name());
            }
          });
      return this;
    }

    private void declareIfNew(String type, String name) {
      if (!types.containsKey(name) && model.enumValues(type).isEmpty()) {
        objects(type, name);
      }
    }

    /** Sets the facts of the model's constant predicates. */
    public Builder constants(State facts) {
      constants = facts;
      return this;
    }

    public BaseGroundedModel build() {
      return new BaseGroundedModel(this);
    }
  }
}
