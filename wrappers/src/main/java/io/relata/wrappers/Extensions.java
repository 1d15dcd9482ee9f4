package io.relata.wrappers;

import com.google.common.collect.ImmutableList;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.wrappers.shared.Relations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Works out for which objects the {@link Term}s hold in some facts. */
final class Extensions {
  private static final long MOST_PAIRS = 400_000_000;

  private final BaseGroundedModel instance;
  private final List<FactTable> tables;
  private final IdentityHashMap<Term, BitSet[]> known;

  Extensions(BaseGroundedModel instance, List<FactTable> tables) {
    this.instance = instance;
    this.tables = tables;
    known = new IdentityHashMap<>();
  }

  /** The same with more facts, which leave the constant terms as they are. */
  Extensions with(List<FactTable> more) {
    Extensions next =
        new Extensions(
            instance, ImmutableList.<FactTable>builder().addAll(tables).addAll(more).build());
    next.known.putAll(known);
    return next;
  }

  /** Works out the constant parts of a term now. */
  void prepare(Term term) {
    if (term.constant() && !term.isNumber()) {
      rows(term);
    } else {
      term.operands().forEach(this::prepare);
    }
  }

  /** For how many pairs a role holds; 0 for other terms. */
  long pairs(Term term) {
    return term.types().size() < 2
        ? 0
        : Arrays.stream(rows(term)).mapToLong(BitSet::cardinality).sum();
  }

  /** Adds a term's true or numeric facts. */
  void write(Term term, int predicate, FactTable.Builder target) {
    if (term.types().isEmpty()) {
      target.add(predicate, concept(term.operands().get(0)).cardinality());
      return;
    }
    int first = first(term.types().get(0));
    if (term.isNumber()) {
      int[] numbers = term.operation() == Term.Operation.COUNT ? counts(term) : distances(term);
      IntStream.range(0, numbers.length)
          .filter(i -> numbers[i] >= 0)
          .forEach(i -> target.add(predicate, numbers[i], first + i));
    } else if (term.types().size() == 1) {
      concept(term).stream().forEach(i -> target.add(predicate, 1, first + i));
    } else {
      forEachPair(term, (one, other) -> target.add(predicate, 1, one, other));
    }
  }

  void forEachPair(Term role, BiConsumer<Integer, Integer> visitor) {
    int first = first(role.types().get(0));
    int second = first(role.types().get(1));
    BitSet[] rows = rows(role);
    IntStream.range(0, rows.length)
        .forEach(i -> rows[i].stream().forEach(j -> visitor.accept(first + i, second + j)));
  }

  List<FactTable> tables() {
    return tables;
  }

  private BitSet concept(Term term) {
    return rows(term)[0];
  }

  /**
   * A concept is one row, and a role has a row for each object. Objects are counted within their
   * type.
   */
  private BitSet[] rows(Term term) {
    BitSet[] rows = known.get(term);
    if (rows == null) {
      int height = term.types().size() == 1 ? 1 : size(term.types().get(0));
      int width = size(term.types().get(term.types().size() - 1));
      if ((long) height * width > MOST_PAIRS) {
        throw new BadInputException(
            "a derived role over " + term.types() + " passes the limit of 400 million pairs");
      }
      rows = work(term, height, width);
      known.put(term, rows);
    }
    return rows;
  }

  private BitSet[] work(Term term, int height, int width) {
    List<BitSet[]> operands = term.operands().stream().map(this::rows).toList();
    BitSet[] first = operands.isEmpty() ? new BitSet[0] : operands.get(0);
    Function<IntPredicate, BitSet[]> concept = test -> new BitSet[] {Relations.where(width, test)};
    return switch (term.operation()) {
      case TYPE -> concept.apply(i -> true);
      case PREDICATE -> read(term, Relations.rows(height, i -> new BitSet()));
      case AND -> combine(operands, Relations::and);
      case OR -> combine(operands, Relations::or);
      case NOT -> Relations.rows(height, i -> Relations.not(first[i], width));
      case SOME ->
          concept.apply(
              i ->
                  operands.size() == 1
                      ? !first[i].isEmpty()
                      : first[i].intersects(operands.get(1)[0]));
      case ALL -> concept.apply(i -> Relations.without(first[i], operands.get(1)[0]).isEmpty());
      case SELF -> concept.apply(i -> first[i].get(i));
      case INVERSE -> Relations.inverse(first, height);
      case COMPOSE -> operands.stream().reduce(Relations::compose).orElseThrow();
      case CLOSURE -> Relations.closure(first);
      default -> throw new IllegalStateException(term.operation() + " gives numbers");
    };
  }

  private static BitSet[] combine(List<BitSet[]> operands, BinaryOperator<BitSet> operation) {
    return Relations.rows(
        operands.get(0).length,
        i -> operands.stream().map(operand -> operand[i]).reduce(operation).orElseThrow());
  }

  /** A numeric fact holds unless it is 0. */
  private BitSet[] read(Term term, BitSet[] result) {
    int predicate = instance.model().predicateIndex(term.name());
    boolean symbolic = instance.model().predicates().get(predicate).range().isSymbolic();
    int[] firsts = term.types().stream().mapToInt(this::first).toArray();
    int[] objects = new int[firsts.length];
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++) {
        if (table.predicate(row) == predicate && (symbolic || table.number(row) != 0)) {
          for (int i = 0; i < objects.length; i++) {
            int position = term.positions().get(i);
            objects[i] =
                position < table.arity(row)
                    ? table.argument(row, position) - firsts[i]
                    : (int) table.number(row);
          }
          result[objects.length == 1 ? 0 : objects[0]].set(objects[objects.length - 1]);
        }
      }
    }
    return result;
  }

  private int[] counts(Term term) {
    BitSet counted = term.operands().size() > 1 ? concept(term.operands().get(1)) : null;
    return Arrays.stream(rows(term.operands().get(0)))
        .mapToInt(
            row ->
                counted == null
                    ? row.cardinality()
                    : (int) row.stream().filter(counted::get).count())
        .toArray();
  }

  /** Where no path leads to the concept, -1. */
  private int[] distances(Term term) {
    BitSet[] role = rows(term.operands().get(0));
    return IntStream.of(
            Relations.distances(
                concept(term.operands().get(1)), Relations.inverse(role, role.length)))
        .map(steps -> steps == Relations.FAR ? -1 : steps)
        .toArray();
  }

  private int first(String type) {
    return instance.firstObject(instance.model().typeIndex(type));
  }

  private int size(String type) {
    return instance.objects(type).size();
  }
}
