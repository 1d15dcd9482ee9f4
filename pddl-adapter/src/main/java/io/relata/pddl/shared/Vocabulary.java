package io.relata.pddl.shared;

import static java.util.Objects.requireNonNull;

import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A domain as a {@link BaseModel}. That has no subtypes, so types that share a parameter become
 * one, and constants such as {@code truck(t1)} tell them apart. A goal atom of {@code p} is a
 * constant of {@code p_g}, or of {@code p_not_g} if it is negated.
 */
public final class Vocabulary {
  private final LiftedDomain domain;
  // Each type's leader among those that it is merged with.
  private final int[] leaders;
  private final Set<String> taken = new HashSet<>();
  private final BaseModel.Builder builder = BaseModel.builder();
  private final BaseModel model;
  final List<String> actions;
  final List<String> symbols = new ArrayList<>();
  final Map<Integer, String> goals = new HashMap<>();
  final Map<Integer, String> negatedGoals = new HashMap<>();
  final Map<Integer, String> typeMarks = new TreeMap<>();
  final List<String> constantMarks = new ArrayList<>();

  public Vocabulary(LiftedDomain domain) {
    this.domain = domain;
    leaders = IntStream.range(0, domain.types().size()).toArray();
    mergeTypes();
    IntStream.range(0, leaders.length)
        .filter(type -> leader(type) == type)
        .forEach(type -> builder.type(typeName(type)));
    actions = domain.schemas().stream().map(this::declare).toList();
    domain.symbols().forEach(symbol -> symbols.add(free(symbol.name())));
    for (int index = 0; index < symbols.size(); index++) {
      declare(index);
    }
    for (int type = 1; type < leaders.length; type++) {
      if (leader(type) != type) {
        typeMarks.put(type, constant(domain.types().get(type), typeName(type)));
      }
    }
    for (LiftedDomain.Thing constant : domain.constants()) {
      constantMarks.add(constant("is-" + constant.name(), typeOf(constant)));
    }
    model = builder.build();
  }

  public BaseModel model() {
    return model;
  }

  private void mergeTypes() {
    for (int type = 1; type < leaders.length; type++) {
      for (int ancestor : domain.ancestors().get(type).stream().skip(1).toArray()) {
        merge(type, ancestor);
      }
    }
    domain.constants().forEach(constant -> mergeAll(constant.types().stream().skip(1).toArray()));
    domain.symbols().forEach(symbol -> symbol.sorts().forEach(this::mergeSort));
    for (Schema schema : domain.schemas()) {
      Map<Integer, Integer> sorts = new HashMap<>();
      mergeIn(schema.precondition(), sorts);
      Effect.all(schema.effect())
          .forEach(
              effect -> {
                if (effect instanceof Effect.Each each) {
                  mergeIn(each.query(), sorts);
                } else if (effect instanceof Effect.Change change) {
                  mergeIn(change.literal(), sorts);
                } else if (effect instanceof Effect.Update update) {
                  mergeIn(update.target(), sorts);
                }
              });
    }
    domain.strata().stream()
        .flatMap(List::stream)
        .forEach(
            axiom -> {
              Map<Integer, Integer> sorts = new HashMap<>();
              mergeIn(axiom.body(), sorts);
              mergeIn(axiom.head(), sorts);
            });
  }

  private void mergeIn(Query query, Map<Integer, Integer> sorts) {
    for (int variable : query.variables()) {
      sorts.put(variable, query.sort(variable));
      mergeSort(query.sort(variable));
    }
    query.conjuncts().forEach(conjunct -> mergeIn(conjunct, sorts));
  }

  /** Files do not always give a variable the type that a predicate declares. */
  private void mergeIn(Condition condition, Map<Integer, Integer> sorts) {
    if (condition instanceof Condition.Literal literal) {
      for (int i = 0; i < literal.terms().length; i++) {
        int term = literal.terms()[i];
        merge(
            typeIn(domain.symbols().get(literal.predicate()).sorts().get(i)),
            term < 0
                ? domain.constants().get(~term).types().length() - 1
                : typeIn(Objects.requireNonNull(sorts.get(term))));
      }
    } else if (condition instanceof Condition.Comparison) {
      Condition.atoms(condition).forEach(atom -> mergeIn(atom, sorts));
    } else if (condition instanceof Condition.Exists exists) {
      mergeIn(exists.query(), sorts);
    } else {
      Condition.parts(condition).forEach(part -> mergeIn(part, sorts));
    }
  }

  private void mergeSort(int sort) {
    mergeAll(
        (domain.sorts().get(sort).get(0)
                ? IntStream.range(0, leaders.length)
                : domain.sorts().get(sort).stream())
            .toArray());
  }

  private void mergeAll(int[] types) {
    IntStream.of(types).forEach(type -> merge(type, types[0]));
  }

  /** The more general type leads. */
  private void merge(int one, int other) {
    int first = leader(one);
    int second = leader(other);
    if (domain.ancestors().get(first).cardinality()
        <= domain.ancestors().get(second).cardinality()) {
      leaders[second] = first;
    } else {
      leaders[first] = second;
    }
  }

  private int leader(int type) {
    return leaders[type] == type ? type : leader(leaders[type]);
  }

  private int typeIn(int sort) {
    return Math.max(0, domain.sorts().get(sort).nextSetBit(0));
  }

  private String typeName(int type) {
    String name = domain.types().get(leader(type));
    return new Range(name).isSymbolic() ? name : name + "'";
  }

  String typeOf(LiftedDomain.Thing object) {
    if (object.types().stream().skip(1).map(this::leader).distinct().count() > 1) {
      throw new BadInputException(
          "the object '" + object.name() + "' has two types that no parameter shares");
    }
    return typeName(object.types().length() - 1);
  }

  private String[] typeNames(IntStream sorts) {
    return sorts.map(this::typeIn).mapToObj(this::typeName).toArray(String[]::new);
  }

  /** PDDL keeps the names of actions, predicates and types apart. Here the later gets a prime. */
  private String free(String name) {
    return taken.add(name) ? name : free(name + "'");
  }

  private String constant(String name, String... types) {
    String own = free(name);
    builder.constant(own, Range.BOOL, types);
    return own;
  }

  private String declare(Schema schema) {
    String name = free(schema.name());
    Query query = schema.precondition();
    builder.action(name, typeNames(IntStream.of(query.variables()).map(query::sort)));
    return name;
  }

  private void declare(int index) {
    LiftedDomain.Symbol symbol = domain.symbols().get(index);
    String[] types = typeNames(symbol.sorts().stream().mapToInt(sort -> sort));
    if (symbol.kind() == LiftedDomain.Kind.NUMERIC) {
      builder.real(symbols.get(index), types);
      goals.put(index, free(symbol.name() + "_g"));
      builder.constant(requireNonNull(goals.get(index)), Range.REAL, types);
    } else if (symbol.changes()) {
      builder.bool(symbols.get(index), types);
      goals.put(index, constant(symbol.name() + "_g", types));
      negatedGoals.put(index, constant(symbol.name() + "_not_g", types));
    } else if (symbol.kind() == LiftedDomain.Kind.STATIC) {
      builder.constant(symbols.get(index), Range.BOOL, types);
    } else if (!symbol.name().equals("total-cost") && !symbol.name().equals("reward")) {
      builder.constant(symbols.get(index), Range.REAL, types);
    }
  }
}
