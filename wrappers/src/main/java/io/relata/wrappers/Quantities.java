package io.relata.wrappers;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import io.relata.data.FactorGraph;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Works out {@link Quantity quantities} from some facts. One whose operand is absent is absent. */
final class Quantities {
  private final Extensions extensions;
  private final Map<Predicate, Map<List<Integer>, Double>> known = new HashMap<>();

  Quantities(Extensions extensions) {
    this.extensions = extensions;
  }

  /** At most how many pairs have an offset; 0 for other quantities. */
  long pairs(Quantity quantity) {
    if (quantity.operation() != Quantity.Operation.OFFSET) {
      return 0;
    }
    return quantity.role() != null
        ? extensions.pairs(quantity.role())
        : (long) values(quantity, 0).size() * values(quantity, 1).size();
  }

  void write(Quantity quantity, int predicate, FactTable.Builder target) {
    Map<List<Integer>, Double> firsts = values(quantity, 0);
    int last = quantity.operands().size() - 1;
    Map<List<Integer>, Double> seconds = values(quantity, last);
    forEachTuple(
        quantity,
        objects -> {
          Double first = firsts.get(quantity.arguments(0, objects));
          Double second = seconds.get(quantity.arguments(last, objects));
          double value =
              first == null || second == null ? Double.NaN : quantity.value(first, second);
          if (Double.isFinite(value)) {
            target.add(predicate, value, Ints.toArray(objects));
          }
        });
  }

  private void forEachTuple(Quantity quantity, Consumer<List<Integer>> visitor) {
    if (quantity.role() != null) {
      extensions.forEachPair(quantity.role(), (one, other) -> visitor.accept(List.of(one, other)));
    } else if (quantity.operation() == Quantity.Operation.OFFSET) {
      for (List<Integer> one : values(quantity, 0).keySet()) {
        for (List<Integer> other : values(quantity, 1).keySet()) {
          if (!one.equals(other)) {
            visitor.accept(List.of(one.get(0), other.get(0)));
          }
        }
      }
    } else {
      int widest = quantity.operands().get(0).parameters().equals(quantity.types()) ? 0 : 1;
      values(quantity, widest).keySet().forEach(visitor);
    }
  }

  /** By the arguments, in the order of the facts. */
  private Map<List<Integer>, Double> values(Quantity quantity, int operand) {
    return known.computeIfAbsent(quantity.operands().get(operand), this::read);
  }

  private Map<List<Integer>, Double> read(Predicate operand) {
    Map<List<Integer>, Double> values = new LinkedHashMap<>();
    for (FactTable table : extensions.tables()) {
      int predicate = table.instance().model().predicateIndex(operand.name());
      for (int row = 0; row < table.size(); row++) {
        if (table.predicate(row) == predicate) {
          values.put(objects(table, row), table.number(row));
        }
      }
    }
    return values;
  }

  private static List<Integer> objects(FactTable table, int row) {
    int[] objects = new int[table.arity(row)];
    Arrays.setAll(objects, position -> table.argument(row, position));
    return Ints.asList(objects);
  }

  /** The chain rule, from a graph's quantities to the facts that change. */
  static void carryBack(Map<String, Quantity> quantities, FactorGraph graph, double[] slopes) {
    record Fact(String predicate, List<Integer> objects) {}
    record Place(int index, double value) {}

    List<Predicate> predicates = graph.instance().model().predicates();
    Map<Fact, Place> places = new LinkedHashMap<>();
    int index = graph.tables().get(0).size();
    for (FactTable table : Iterables.skip(graph.tables(), 1)) {
      for (int row = 0; row < table.size(); row++) {
        places.put(
            new Fact(predicates.get(table.predicate(row)).name(), objects(table, row)),
            new Place(index++, table.number(row)));
      }
    }
    places.forEach(
        (fact, place) -> {
          Quantity quantity = quantities.get(fact.predicate());
          // An offset between the parts of a tuple no longer says which they are.
          if (quantity == null
              || (quantity.operation() == Quantity.Operation.OFFSET && fact.objects().size() < 2)) {
            return;
          }
          for (int i = 0; i < quantity.operands().size(); i++) {
            Place source =
                places.get(
                    new Fact(
                        quantity.operands().get(i).name(), quantity.arguments(i, fact.objects())));
            if (source != null) {
              slopes[source.index()] += slopes[place.index()] * quantity.slope(i, source.value());
            }
          }
        });
  }
}
