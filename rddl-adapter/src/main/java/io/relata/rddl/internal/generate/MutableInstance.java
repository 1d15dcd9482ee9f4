package io.relata.rddl.internal.generate;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An instance that can be changed: its objects, and the constants and start values that differ from
 * their defaults.
 */
final class MutableInstance {
  final Instance source;
  final Map<Type, List<String>> objects = new LinkedHashMap<>();
  final Map<Fact, Value> facts = new LinkedHashMap<>();

  MutableInstance(Instance source) {
    this.source = source;
    Layout layout = source.layout();
    source
        .domain()
        .types()
        .forEach(type -> objects.put(type, new ArrayList<>(layout.members(type))));
    for (Fluent constant : source.domain().fluents(Fluent.Kind.CONSTANT)) {
      ConstantTable table = source.constants(constant);
      Arrays.stream(table.exceptions()).forEach(index -> put(constant, index, table.get(index)));
    }
    for (Fluent state : source.domain().fluents(Fluent.Kind.STATE)) {
      for (int index = 0; index < layout.count(state); index++) {
        long bits = source.initialCells()[layout.offset(state, false) + index];
        if (bits != source.initial(state)) {
          put(state, index, bits);
        }
      }
    }
  }

  MutableInstance(MutableInstance other) {
    source = other.source;
    other.objects.forEach((type, names) -> objects.put(type, new ArrayList<>(names)));
    facts.putAll(other.facts);
  }

  private void put(Fluent fluent, long index, long bits) {
    facts.put(
        new Fact(fluent, source.layout().grounding(fluent, index).arguments()),
        source.layout().value(fluent.range(), bits));
  }

  List<String> of(Type type) {
    return requireNonNull(objects.get(type));
  }

  /** The types whose objects an instance chooses. */
  List<Type> openTypes() {
    return objects.keySet().stream()
        .filter(
            type -> type.kind() == Type.Kind.OBJECT && !source.domain().objects().containsKey(type))
        .toList();
  }

  /** A new object, under a name that nothing has. */
  String add(Type type) {
    Set<String> taken = objects.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    String name =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> type.name() + "-" + number)
            .filter(free -> !taken.contains(free) && !taken.contains("@" + free))
            .findFirst()
            .orElseThrow();
    of(type).add(name);
    return name;
  }

  /** Of a numeric fluent. */
  double number(Fact fact) {
    Value value = facts.get(fact);
    return value != null ? value.asDouble() : fact.fluent().range().decode(fact.fluent().initial());
  }

  /** The number of ground state and action fluents, leaving out those that every instance has. */
  double size() {
    List<Type> open = openTypes();
    return Stream.of(Fluent.Kind.STATE, Fluent.Kind.ACTION)
        .flatMap(kind -> source.domain().fluents(kind).stream())
        .filter(fluent -> !Collections.disjoint(fluent.parameters(), open))
        .mapToDouble(
            fluent ->
                fluent.parameters().stream()
                    .mapToDouble(type -> of(type).size())
                    .reduce(1, (a, b) -> a * b))
        .sum();
  }

  String toRddl(String name, int maxActions) {
    StringBuilder members = new StringBuilder();
    openTypes()
        .forEach(
            type -> members.append("    " + type + " : {" + String.join(", ", of(type)) + "};\n"));
    return """
    non-fluents %1$s_nf {
      domain = %2$s;
      objects {
    %3$s  };
      non-fluents {
    %4$s  };
    }

    instance %1$s {
      domain = %2$s;
      non-fluents = %1$s_nf;
      init-state {
    %5$s  };
      max-nondef-actions = %6$s;
      horizon = %7$s;
      discount = %8$s;
    }
    """
        .formatted(
            name,
            source.domain().name(),
            members,
            assignments(Fluent.Kind.CONSTANT),
            assignments(Fluent.Kind.STATE),
            limit(maxActions),
            limit(source.terms().horizon()),
            literal(Value.of(source.terms().discount())));
  }

  private String assignments(Fluent.Kind kind) {
    return facts.entrySet().stream()
        .filter(fact -> fact.getKey().fluent().kind() == kind)
        .sorted(Comparator.comparingInt(fact -> fact.getKey().fluent().index()))
        .map(fact -> "    " + fact.getKey() + " = " + literal(fact.getValue()) + ";\n")
        .collect(Collectors.joining());
  }

  private static String limit(int value) {
    return value == Instance.UNLIMITED ? "pos-inf" : String.valueOf(value);
  }

  /** RDDL has no exponents. */
  private static String literal(Value value) {
    if (!(value instanceof Value.Real real)) {
      return value.toString();
    }
    if (Double.isInfinite(real.value())) {
      return real.value() > 0 ? "pos-inf" : "neg-inf";
    }
    String plain = BigDecimal.valueOf(real.value()).toPlainString();
    return plain.contains(".") ? plain : plain + ".0";
  }
}
