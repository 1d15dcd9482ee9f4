package io.relata.wrappers;

import io.relata.data.FactorGraph;
import io.relata.model.FactTable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the graphs of one instance, with whatever depends on its constants alone done once. */
final class DerivedGraphs {
  private final TupleInstance tuples;
  private final @Nullable Distances distances;
  private final @Nullable Twins twins;
  private final @Nullable Routes routes;
  private final FactTable constants;

  DerivedGraphs(
      TupleInstance tuples, FactTable sourceConstants, Derivation kind, boolean marksTwins) {
    this.tuples = tuples;
    FactTable moved = tuples.constants(sourceConstants);
    RoadMap map = new RoadMap(moved);
    distances = kind.includes(Derivation.DISTANCES) ? new Distances(tuples.instance(), map) : null;
    twins =
        marksTwins && kind.includes(Derivation.TWINS) ? new Twins(tuples.instance(), moved) : null;
    routes = kind.includes(Derivation.ROUTES) ? new Routes(tuples.tupleModel(), map, moved) : null;
    FactTable.Builder all = FactTable.builder(tuples.instance(), moved.size());
    IntStream.range(0, moved.size()).forEach(row -> all.addRow(moved, row, moved.number(row)));
    if (distances != null) {
      distances.add(moved, true, all);
    }
    constants = grouped(all.build());
  }

  FactorGraph graph(List<FactTable> changing, FactorGraph.Regrouping regrouping) {
    FactTable.Builder facts = FactTable.builder(tuples.instance(), 2 * changing.get(0).size() + 8);
    for (FactTable table : changing) {
      for (int row = 0; row < table.size(); row++) {
        tuples.move(table, row, facts);
      }
    }
    FactTable observed = facts.build();
    if (distances != null) {
      distances.add(observed, false, facts);
    }
    if (twins != null) {
      twins.add(observed, facts);
    }
    if (routes != null) {
      routes.add(observed, facts);
    }
    return FactorGraph.merging(
        tuples.instance(), List.of(constants, grouped(facts.build())), regrouping);
  }

  /** The same facts, with those about the same two or more objects next to each other. */
  private static FactTable grouped(FactTable facts) {
    int wide = -1;
    boolean mixed = false;
    for (int row = 0; row < facts.size() && !mixed; row++) {
      mixed = facts.arity(row) > 1 && wide >= 0 && wide != facts.predicate(row);
      wide = facts.arity(row) > 1 ? facts.predicate(row) : wide;
    }
    if (!mixed) {
      return facts;
    }
    FactTable.Builder sorted = FactTable.builder(facts.instance(), facts.size());
    IntStream.range(0, facts.size())
        .filter(row -> facts.arity(row) <= 1)
        .forEach(row -> sorted.addRow(facts, row, facts.number(row)));
    IntStream.range(0, facts.size())
        .filter(row -> facts.arity(row) > 1)
        .boxed()
        .sorted(
            (one, other) -> {
              int order = facts.arity(one) - facts.arity(other);
              for (int position = 0; order == 0 && position < facts.arity(one); position++) {
                order = facts.argument(one, position) - facts.argument(other, position);
              }
              return order;
            })
        .forEach(row -> sorted.addRow(facts, row, facts.number(row)));
    return sorted.build();
  }
}
