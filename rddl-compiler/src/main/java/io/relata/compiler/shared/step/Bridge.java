package io.relata.compiler.shared.step;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.Predicate.Role;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Translates between an instance's cells and the model's facts. */
public final class Bridge {
  private final Instance instance;
  private final Layout layout;
  private final BaseGroundedModel grounded;
  private final List<Fluent> observed;
  private final Fluent[] fluentsByPredicate;
  private final int[] predicatesByFluent;
  private final int[] firstObjects;
  private final long[] counts;

  public Bridge(Instance instance, BaseModel model) {
    this.instance = instance;
    layout = instance.layout();
    Domain domain = instance.domain();
    counts = domain.fluents().stream().mapToLong(layout::count).toArray();
    observed = domain.fluents(observedKind(domain));
    fluentsByPredicate = new Fluent[model.predicates().size()];
    predicatesByFluent = new int[domain.fluents().size()];
    for (Fluent fluent : domain.fluents()) {
      if (role(fluent, domain) != null) {
        predicatesByFluent[fluent.index()] = model.predicateIndex(fluent.name());
        fluentsByPredicate[predicatesByFluent[fluent.index()]] = fluent;
      }
    }
    BaseGroundedModel.Builder builder = BaseGroundedModel.builder(model);
    domain.types().stream()
        .filter(type -> type.kind() == Type.Kind.OBJECT)
        .forEach(type -> builder.objects(type.name(), layout.members(type)));
    Map<Grounding, Value> constants = constants(false);
    constants.putAll(ImpliedConstants.facts(instance));
    grounded = builder.constants(State.of(constants)).build();
    firstObjects =
        domain.types().stream()
            .mapToInt(type -> grounded.firstObject(model.typeIndex(type.name())))
            .toArray();
  }

  /** What an agent may know of a domain: hidden and intermediate fluents are left out. */
  public static BaseModel model(Domain domain) {
    BaseModel.Builder model = BaseModel.builder();
    if (domain.isPartiallyObserved()) {
      model.partiallyObserved();
    }
    for (Type type : domain.types()) {
      if (type.kind() == Type.Kind.ENUM) {
        model.enumType(type.name(), type.values().toArray(String[]::new));
      } else {
        model.type(type.name());
      }
    }
    for (Fluent fluent : domain.fluents()) {
      Role role = role(fluent, domain);
      if (role != null) {
        model.predicate(
            new Predicate(
                fluent.name(),
                role,
                Lists.transform(fluent.parameters(), Type::name),
                new Range(fluent.range().name()),
                role == Role.ACTION ? fluent.range().value(fluent.initial()) : null));
      }
      if (role == Role.CONSTANT
          && fluent.range().kind() != Type.Kind.OBJECT
          && (!fluent.range().isBool() || fluent.initial() != 0)) {
        model.constantDefault(fluent.name(), fluent.range().value(fluent.initial()));
      }
    }
    ImpliedConstants.declare(domain, model);
    return model.build();
  }

  private static Fluent.Kind observedKind(Domain domain) {
    return domain.isPartiallyObserved() ? Fluent.Kind.OBSERVED : Fluent.Kind.STATE;
  }

  private static @Nullable Role role(Fluent fluent, Domain domain) {
    return switch (fluent.kind()) {
      case CONSTANT -> Role.CONSTANT;
      case ACTION -> Role.ACTION;
      default -> fluent.kind() == observedKind(domain) ? Role.STATE : null;
    };
  }

  public BaseGroundedModel grounded() {
    return grounded;
  }

  public Map<Grounding, Value> allConstants() {
    return Collections.unmodifiableMap(constants(true));
  }

  private Map<Grounding, Value> constants(boolean all) {
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    for (Fluent fluent : instance.domain().fluents(Fluent.Kind.CONSTANT)) {
      ConstantTable table = instance.constants(fluent);
      // The zeros of a numeric relation are left out like false facts, or they would fill the
      // graph.
      boolean sparse =
          !all
              && fluent.initial() == 0
              && (fluent.range().isBool()
                  || (!fluent.range().isSymbolic() && fluent.parameters().size() > 1));
      if (!sparse && facts.size() + layout.count(fluent) > Limits.ASSIGNMENTS) {
        throw fluent
            .position()
            .error(
                "with this default, "
                    + fluent.signature()
                    + " takes the instance past the limit of "
                    + Limits.count(Limits.ASSIGNMENTS)
                    + " constant facts");
      }
      (sparse ? Arrays.stream(table.exceptions()) : LongStream.range(0, layout.count(fluent)))
          .filter(index -> all || !fluent.range().isBool() || table.get(index) != 0)
          .forEach(
              index ->
                  facts.put(
                      layout.grounding(fluent, index),
                      layout.value(fluent.range(), table.get(index))));
    }
    return facts;
  }

  /** What the agent sees of some cells, without the false facts. */
  public State observation(long[] cells) {
    int size = 0;
    for (Fluent fluent : observed) {
      int offset = layout.offset(fluent, false);
      for (int cell = offset; cell < offset + counts[fluent.index()]; cell++) {
        size += (cells[cell] != 0 || !fluent.range().isBool()) ? 1 : 0;
      }
    }
    FactTable.Builder table = FactTable.builder(grounded, size);
    for (Fluent fluent : observed) {
      int offset = layout.offset(fluent, false);
      for (int index = 0; index < counts[fluent.index()]; index++) {
        if (cells[offset + index] != 0 || !fluent.range().isBool()) {
          int[] objects = layout.arguments(fluent, index);
          for (int i = 0; i < objects.length; i++) {
            objects[i] += firstObjects[fluent.parameters().get(i).index()];
          }
          table.add(
              predicatesByFluent[fluent.index()],
              fluent.range().decode(cells[offset + index]),
              objects);
        }
      }
    }
    return State.indexed(table.build());
  }

  /** The exact values of one kind of fluent, NaN included, without the false facts. */
  public Map<Grounding, Value> facts(Fluent.Kind kind, long[] cells) {
    ImmutableMap.Builder<Grounding, Value> facts = ImmutableMap.builder();
    for (Fluent fluent : instance.domain().fluents(kind)) {
      int offset = layout.offset(fluent, false);
      IntStream.range(0, (int) layout.count(fluent))
          .filter(index -> cells[offset + index] != 0 || !fluent.range().isBool())
          .forEach(
              index ->
                  facts.put(
                      layout.grounding(fluent, index),
                      layout.value(fluent.range(), cells[offset + index])));
    }
    return facts.buildOrThrow();
  }

  /** Writes an action over the default ones, and returns how many ground actions it changes. */
  public int write(Action action, long[] cells) {
    Layout.Region actions = layout.region(Fluent.Kind.ACTION);
    System.arraycopy(
        instance.initialCells(), actions.start(), cells, actions.start(), actions.length());
    if (action.isEmpty()) {
      return 0;
    }
    return write(grounded.index(action), cells);
  }

  /**
   * Writes what an agent sees. A boolean that is left out is false, and any other fluent has its
   * default.
   */
  public void writeObserved(FactTable facts, long[] cells) {
    for (Fluent fluent : observed) {
      int offset = layout.offset(fluent, false);
      Arrays.fill(
          cells,
          offset,
          offset + (int) counts[fluent.index()],
          fluent.range().isBool() ? 0 : instance.initial(fluent));
    }
    write(facts, cells);
  }

  private int write(FactTable table, long[] cells) {
    int changed = 0;
    for (int row = 0; row < table.size(); row++) {
      Fluent fluent = fluentsByPredicate[table.predicate(row)];
      int index = 0;
      for (int i = 0; i < table.arity(row); i++) {
        Type type = fluent.parameters().get(i);
        index = index * layout.size(type) + table.argument(row, i) - firstObjects[type.index()];
      }
      cells[layout.offset(fluent, false) + index] = fluent.range().encode(table.number(row));
      changed += table.number(row) == fluent.range().decode(fluent.initial()) ? 0 : 1;
    }
    return changed;
  }
}
