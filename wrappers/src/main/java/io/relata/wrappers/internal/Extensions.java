package io.relata.wrappers.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Denotations;
import io.relata.wrappers.shared.Element;
import io.relata.wrappers.shared.Interpretation;
import io.relata.wrappers.shared.Relations;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Works out for which objects the {@link Term}s hold in an instance's states, one at a time. What
 * reads only constants is kept from each to the next.
 */
public final class Extensions implements Interpretation {
  private static final long MOST_PAIRS = 400_000_000;
  private static final BitSet NONE = new BitSet(0);

  private final BaseGroundedModel instance;
  private final BaseModel model;
  private final FactTable constants;
  // Objects are counted within their type where that is possible, which keeps the sets short.
  private final boolean mixesTypes;
  private final Denotations denotations;
  private final IdentityHashMap<Term, Denotations.Cell> cells = new IdentityHashMap<>();
  private List<FactTable> tables;
  private long version;

  public Extensions(BaseGroundedModel instance, FactTable constants, boolean mixesTypes) {
    this.instance = instance;
    this.constants = constants;
    this.mixesTypes = mixesTypes;
    model = instance.model();
    tables = List.of(constants);
    denotations = new Denotations(this);
  }

  public void moveTo(List<FactTable> state) {
    tables = ImmutableList.<FactTable>builder().add(constants).addAll(state).build();
    version++;
  }

  List<FactTable> tables() {
    return tables;
  }

  /** For how many pairs a role holds; 0 for other terms. */
  public long pairs(Term term) {
    return term.types().size() < 2 ? 0 : cell(term).value();
  }

  /** Adds a term's true or numeric facts. An infinite distance is absent. */
  public void write(Term term, int predicate, FactTable.Builder target) {
    if (term.types().isEmpty()) {
      int value = cell(term).value();
      if (term.isNumber() ? value != Relations.FAR : value > 0) {
        target.add(predicate, value);
      }
    } else if (term.types().size() == 2) {
      forEachPair(term, (one, other) -> target.add(predicate, 1, one, other));
    } else {
      String type = term.types().get(0);
      IntUnaryOperator values = values(term);
      members(type).stream()
          .forEach(
              object -> {
                int value = values.applyAsInt(object);
                if (value != Relations.FAR) {
                  target.add(predicate, value, offset(type) + object);
                }
              });
    }
  }

  private IntUnaryOperator values(Term term) {
    BitSet[] rows = cell(term).rows();
    return switch (term.result()) {
      case ITSELF -> object -> rows[0].get(object) ? 1 : Relations.FAR;
      case COUNTS -> object -> rows[object].cardinality();
      case DISTANCES -> {
        int[] steps =
            Relations.distances(
                denotations.cell(term.element().part(1)).rows()[0],
                Relations.inverse(rows, rows.length));
        yield object -> steps[object];
      }
    };
  }

  void forEachPair(Term role, BiConsumer<Integer, Integer> visitor) {
    String from = role.types().get(0);
    String to = role.types().get(1);
    BitSet[] rows = cell(role).rows();
    BitSet ends = members(to);
    members(from).stream()
        .forEach(
            i ->
                rows[i].stream()
                    .filter(ends::get)
                    .forEach(j -> visitor.accept(offset(from) + i, offset(to) + j)));
  }

  /** Of a distance, that of its role. */
  private Denotations.Cell cell(Term term) {
    return cells.computeIfAbsent(
        term,
        unused -> {
          long all = mixesTypes ? (long) size() * size() : 0;
          if (all > MOST_PAIRS
              || term.roles().stream()
                  .anyMatch(
                      types -> (long) count(types.get(0)) * count(types.get(1)) > MOST_PAIRS)) {
            throw new BadInputException("a derived role passes the limit of 400 million pairs");
          }
          return denotations.cell(
              term.result() == Term.Result.DISTANCES ? term.element().part(0) : term.element());
        });
  }

  @Override
  public int size() {
    return mixesTypes
        ? instance.objects().size()
        : model.types().stream().mapToInt(this::count).max().orElse(0);
  }

  @Override
  public IntStream reads(Element element) {
    return Term.isConstant(element, model) ? IntStream.empty() : IntStream.of(0);
  }

  @Override
  public long version(int read) {
    return version;
  }

  @Override
  public Supplier<BitSet[]> named(Element element) {
    String name = element.name();
    int height = element.kind() == 'r' ? size() : 1;
    if (element.constructor() == Constructor.C_ONE_OF) {
      return () -> new BitSet[] {Relations.only(instance.objectIndex(name))};
    }
    if (name.equals(Term.TYPES)) {
      List<BitSet> ends =
          element.positions().stream().map(model.types()::get).map(this::members).toList();
      return () ->
          Relations.rows(
              height,
              i -> ends.size() == 1 || ends.get(0).get(i) ? ends.get(ends.size() - 1) : NONE);
    }
    if (Term.predicate(model, name).isEmpty()) {
      BitSet members = members(name);
      return () ->
          Relations.rows(
              height,
              i -> element.kind() == 'c' ? members : members.get(i) ? Relations.only(i) : NONE);
    }
    return () -> read(element, Relations.rows(height, i -> new BitSet(0)));
  }

  @Override
  public int sum(Element element) {
    if (Term.predicate(model, element.name()).isEmpty()) {
      return count(element.name());
    }
    int index = model.predicateIndex(element.name());
    boolean isSymbolic = model.predicates().get(index).range().isSymbolic();
    return (int)
        tables.stream()
            .flatMapToDouble(
                table ->
                    IntStream.range(0, table.size())
                        .filter(row -> table.predicate(row) == index)
                        .mapToDouble(
                            row -> isSymbolic ? 1 : Math.ceil(Math.abs(table.number(row)))))
            .sum();
  }

  /** A numeric fact holds unless it is 0. */
  private BitSet[] read(Element primitive, BitSet[] result) {
    int index = model.predicateIndex(primitive.name());
    Predicate predicate = model.predicates().get(index);
    List<String> columns = Term.columns(predicate);
    int[] positions = Ints.toArray(primitive.positions());
    int[] shifts =
        IntStream.of(positions)
            .map(
                position ->
                    (position < predicate.arity() ? 0 : first(columns.get(position)))
                        - offset(columns.get(position)))
            .toArray();
    // A nullary fact is the object 0.
    int[] objects = new int[Math.max(1, positions.length)];
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        if (table.predicate(row) == index
            && (predicate.range().isSymbolic() || table.number(row) != 0)) {
          for (int i = 0; i < positions.length; i++) {
            objects[i] =
                shifts[i]
                    + (positions[i] < predicate.arity()
                        ? table.argument(row, positions[i])
                        : (int) table.number(row));
          }
          result[objects.length == 1 ? 0 : objects[0]].set(objects[objects.length - 1]);
        }
      }
    }
    return result;
  }

  private BitSet members(String type) {
    BitSet members = new BitSet();
    members.set(first(type) - offset(type), first(type) - offset(type) + count(type));
    return members;
  }

  /** From an object's number here to that in the instance. */
  private int offset(String type) {
    return mixesTypes ? 0 : first(type);
  }

  private int first(String type) {
    return instance.firstObject(model.typeIndex(type));
  }

  private int count(String type) {
    return instance.objects(type).size();
  }
}
