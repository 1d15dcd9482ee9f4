package io.relata.wrappers;

import com.google.common.collect.ImmutableList;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
      rows = Stream.generate(BitSet::new).limit(height).toArray(BitSet[]::new);
      fill(term, rows, width);
      known.put(term, rows);
    }
    return rows;
  }

  private void fill(Term term, BitSet[] result, int width) {
    List<BitSet[]> operands = term.operands().stream().map(this::rows).toList();
    IntStream all = IntStream.range(0, operands.isEmpty() ? 0 : operands.get(0).length);
    switch (term.operation()) {
      case TYPE -> result[0].set(0, width);
      case PREDICATE -> read(term, result);
      case AND ->
          all.forEach(
              i -> {
                result[i].set(0, width);
                operands.forEach(operand -> result[i].and(operand[i]));
              });
      case OR -> all.forEach(i -> operands.forEach(operand -> result[i].or(operand[i])));
      case NOT ->
          all.forEach(
              i -> {
                result[i].set(0, width);
                result[i].andNot(operands.get(0)[i]);
              });
      case SOME ->
          all.filter(
                  i ->
                      operands.size() == 1
                          ? !operands.get(0)[i].isEmpty()
                          : operands.get(0)[i].intersects(operands.get(1)[0]))
              .forEach(result[0]::set);
      case ALL ->
          all.filter(i -> operands.get(0)[i].stream().allMatch(operands.get(1)[0]::get))
              .forEach(result[0]::set);
      case SELF -> all.filter(i -> operands.get(0)[i].get(i)).forEach(result[0]::set);
      case INVERSE -> all.forEach(i -> operands.get(0)[i].stream().forEach(j -> result[j].set(i)));
      case COMPOSE ->
          all.forEach(
              i -> {
                result[i] = operands.get(0)[i];
                operands.stream().skip(1).forEach(role -> result[i] = image(result[i], role));
              });
      case CLOSURE ->
          all.forEach(
              i -> {
                BitSet fresh = (BitSet) operands.get(0)[i].clone();
                while (!fresh.isEmpty()) {
                  result[i].or(fresh);
                  fresh = image(fresh, operands.get(0));
                  fresh.andNot(result[i]);
                }
              });
      default -> throw new IllegalStateException(term.operation() + " gives numbers");
    }
  }

  private static BitSet image(BitSet objects, BitSet[] role) {
    BitSet image = new BitSet();
    objects.stream().forEach(object -> image.or(role[object]));
    return image;
  }

  /** A numeric fact holds unless it is 0. */
  private void read(Term term, BitSet[] result) {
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
    int[] distances = new int[role.length];
    Arrays.fill(distances, -1);
    BitSet frontier = concept(term.operands().get(1));
    for (int distance = 0; !frontier.isEmpty(); distance++) {
      BitSet next = new BitSet();
      for (int object = 0; object < role.length; object++) {
        distances[object] = frontier.get(object) ? distance : distances[object];
        next.set(object, distances[object] < 0 && role[object].intersects(frontier));
      }
      frontier = next;
    }
    return distances;
  }

  private int first(String type) {
    return instance.firstObject(instance.model().typeIndex(type));
  }

  private int size(String type) {
    return instance.objects(type).size();
  }
}
