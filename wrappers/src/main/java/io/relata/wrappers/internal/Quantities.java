package io.relata.wrappers.internal;

import com.google.common.collect.Lists;
import io.relata.data.FactorGraph;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out {@link Quantity quantities} from some facts. One whose operand is absent is absent. */
public final class Quantities {
  private final Map<String, Quantity> definitions;
  private final Extensions extensions;
  private final BaseModel model;
  private final Column[] given;
  private final Map<String, Column> derived = new HashMap<>();

  public Quantities(Map<String, Quantity> definitions, Extensions extensions) {
    this.definitions = definitions;
    this.extensions = extensions;
    model = extensions.tables().get(0).instance().model();
    given = Column.of(extensions.tables(), operands(definitions, model)::get);
  }

  /** The predicates that quantities are made from, and that are none themselves. */
  private static BitSet operands(Map<String, Quantity> definitions, BaseModel model) {
    BitSet used = new BitSet();
    for (Quantity quantity : definitions.values()) {
      for (Predicate operand : quantity.operands()) {
        if (!definitions.containsKey(operand.name())) {
          used.set(model.predicateIndex(operand.name()));
        }
      }
    }
    return used;
  }

  /** At most how many pairs have an offset; 0 for other quantities. */
  public long pairs(Quantity quantity) {
    if (quantity.operation() != Quantity.Operation.OFFSET) {
      return 0;
    }
    return quantity.role() != null
        ? extensions.pairs(quantity.role())
        : (long) column(quantity.first().name()).size() * column(quantity.last().name()).size();
  }

  public void write(String name, int predicate, FactTable.Builder target) {
    Column column = column(name);
    for (int row = 0; row < column.size(); row++) {
      target.add(predicate, column.value(row), column.arguments(row));
    }
  }

  private Column column(String name) {
    Quantity quantity = definitions.get(name);
    if (quantity == null) {
      return given[model.predicateIndex(name)];
    }
    Column column = derived.get(name);
    if (column == null) {
      column = work(quantity);
      derived.put(name, column);
    }
    return column;
  }

  private Column work(Quantity quantity) {
    Column firsts = column(quantity.first().name());
    Column lasts = column(quantity.last().name());
    Column tuples = tuples(quantity, firsts, lasts);
    Column result = new Column(tuples.arity());
    for (int row = 0; row < tuples.size(); row++) {
      double value =
          quantity.value(
              firsts.value(firsts.find(tuples, row, 0)),
              lasts.value(lasts.find(tuples, row, quantity.positionOfLast())));
      if (Double.isFinite(value)) {
        result.add(value, tuples.arguments(row));
      }
    }
    return result;
  }

  /** The arguments that may have a value. */
  private Column tuples(Quantity quantity, Column firsts, Column lasts) {
    if (quantity.operation() != Quantity.Operation.OFFSET) {
      return firsts.arity() >= lasts.arity() ? firsts : lasts;
    }
    Column pairs = new Column(2);
    if (quantity.role() != null) {
      extensions.forEachPair(quantity.role(), (one, other) -> pairs.add(0, one, other));
      return pairs;
    }
    for (int first = 0; first < firsts.size(); first++) {
      int one = firsts.arguments(first)[0];
      for (int last = 0; last < lasts.size(); last++) {
        int other = lasts.arguments(last)[0];
        if (one != other) {
          pairs.add(0, one, other);
        }
      }
    }
    return pairs;
  }

  /** The chain rule, from a graph's quantities to the facts that they come from. */
  public static void carryBack(
      Map<String, Quantity> definitions, FactorGraph graph, double[] gradients) {
    BaseModel model = graph.instance().model();
    BitSet used = operands(definitions, model);
    definitions.keySet().forEach(name -> used.set(model.predicateIndex(name)));
    Column[] columns = Column.of(graph.tables(), used::get);
    // A later one may use an earlier one.
    for (Map.Entry<String, Quantity> named : Lists.reverse(List.copyOf(definitions.entrySet()))) {
      Quantity quantity = named.getValue();
      Column own = columns[model.predicateIndex(named.getKey())];
      // An offset between the parts of a tuple no longer says which they are.
      if (quantity.operation() != Quantity.Operation.OFFSET || own.arity() == 2) {
        carryBack(
            quantity,
            own,
            columns[model.predicateIndex(quantity.first().name())],
            columns[model.predicateIndex(quantity.last().name())],
            gradients);
      }
    }
  }

  private static void carryBack(
      Quantity quantity, Column own, Column firsts, Column lasts, double[] gradients) {
    for (int row = 0; row < own.size(); row++) {
      int first = firsts.find(own, row, 0);
      int last = lasts.find(own, row, quantity.positionOfLast());
      double gradient = gradients[own.fact(row)];
      double byFirst = gradient * quantity.gradientByFirst(firsts.value(first), lasts.value(last));
      double byLast = gradient * quantity.gradientBySecond(firsts.value(first));
      // A constant may have left the graph for copies of itself.
      if (first >= 0 && !Double.isNaN(byFirst)) {
        gradients[firsts.fact(first)] += byFirst;
      }
      if (last >= 0 && !Double.isNaN(byLast)) {
        gradients[lasts.fact(last)] += byLast;
      }
    }
  }
}
