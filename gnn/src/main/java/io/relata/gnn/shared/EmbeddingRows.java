package io.relata.gnn.shared;

import com.google.common.primitives.Floats;
import io.relata.data.GraphBatch;
import io.relata.gnn.Links;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.model.BaseModel;
import io.relata.model.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Gives every type, enum value, predicate and value feature its row in one embedding table. A
 * node's first vector is a weighted sum of such rows.
 */
final class EmbeddingRows {
  /** The rows of a number. No other fact adds as many. */
  static final int NUMBER_ROWS = 3;

  // A feature 1 / (1 + stepsLeft / span)^2 for each span.
  private static final double[] TIME_SPANS = {3, 12, 48, 192};
  private static final int GRAPH_ROW = TIME_SPANS.length;
  // A number has three rows.
  private static final float NUMBER_WEIGHT = 0.6f;

  private enum Encoding {
    BOOL,
    NUMBER,
    ENUM,
    OBJECT
  }

  private final int[] typeRows;
  private final boolean[] enumTypes;
  private final int[] predicateRows;
  private final Encoding[] encodings;
  // Derived predicates are many, and should not drown those that they come from.
  private final float[] weights;
  // What each row stands for.
  private final List<List<?>> names = new ArrayList<>();

  EmbeddingRows(BaseModel model, Set<String> derived) {
    weights =
        Floats.toArray(
            model.predicates().stream()
                .map(predicate -> derived.contains(predicate.name()) ? 0.4f : 1f)
                .toList());
    name("graph", "", GRAPH_ROW + 1);
    typeRows = new int[model.types().size()];
    enumTypes = new boolean[typeRows.length];
    for (int type = 0; type < typeRows.length; type++) {
      int values = model.enumValues(model.types().get(type)).size();
      typeRows[type] = name("type", model.types().get(type), Math.max(1, values));
      enumTypes[type] = values > 0;
    }
    predicateRows = new int[model.predicates().size()];
    encodings = new Encoding[predicateRows.length];
    for (int p = 0; p < predicateRows.length; p++) {
      Range range = model.predicates().get(p).range();
      int values = model.enumValues(range.name()).size();
      encodings[p] =
          range.isBool()
              ? Encoding.BOOL
              : range.isNumeric() ? Encoding.NUMBER : values > 0 ? Encoding.ENUM : Encoding.OBJECT;
      predicateRows[p] =
          name(
              "predicate",
              model.predicates().get(p).name(),
              switch (encodings[p]) {
                case BOOL -> 2;
                case NUMBER -> NUMBER_ROWS;
                case ENUM -> values;
                case OBJECT -> 1;
              });
    }
  }

  /** Adds some rows, and returns the first. */
  private int name(String kind, String name, int count) {
    IntStream.range(0, count).forEach(row -> names.add(List.of(kind, name, row)));
    return names.size() - count;
  }

  int size() {
    return names.size();
  }

  Inheritance.Axis since(EmbeddingRows old) {
    return new Inheritance.Axis(old.names, names);
  }

  /** Whether a row is of a predicate that an older one lacks. */
  boolean isNewPredicate(EmbeddingRows old, int row) {
    return names.get(row).get(0).equals("predicate") && !old.names.contains(names.get(row));
  }

  /** The facts of one graph of a batch, from {@code first} on, with the means of their clocks. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Span(GraphBatch batch, int graph, int first, double[] clocks) {
    Span(GraphBatch batch, int graph, int first, InputScales scales) {
      this(batch, graph, first, scales.clocks.means(batch, first, batch.firstFact(graph + 1)));
    }

    int end() {
      return batch.firstFact(graph + 1);
    }
  }

  /** Adds a target for each object: the facts that were merged into it, and perhaps its type. */
  void objects(Span facts, boolean withType, InputScales scales, Links.Builder rows) {
    GraphBatch batch = facts.batch();
    int firstObject = batch.firstObject(facts.graph());
    // Lists of those facts, each entry one more than its position in the span.
    int[] heads = new int[batch.firstObject(facts.graph() + 1) - firstObject];
    int[] next = new int[facts.end() - facts.first()];
    for (int i = 0, fact = facts.first(); i < next.length; i++, fact++) {
      if (batch.degree(fact) == 1 && batch.factor(fact) < 0) {
        next[i] = heads[batch.neighbour(fact, 0) - firstObject];
        heads[batch.neighbour(fact, 0) - firstObject] = i + 1;
      }
    }
    for (int object = 0, ordinal = 0; object < heads.length; object++) {
      if (withType) {
        int type = batch.type(firstObject + object);
        ordinal = object > 0 && batch.type(firstObject + object - 1) == type ? ordinal + 1 : 0;
        rows.add(typeRows[type] + (enumTypes[type] ? ordinal : 0));
      }
      for (int i = heads[object] - 1; i >= 0; i = next[i] - 1) {
        int fact = facts.first() + i;
        addFact(rows, facts, fact, scales, weights[batch.predicate(fact)]);
      }
      rows.endTarget();
    }
  }

  /** Adds a target for each factor. */
  void factors(Span facts, InputScales scales, Links.Builder rows) {
    GraphBatch batch = facts.batch();
    for (int fact = facts.first(), end = facts.end(); fact < end; fact++) {
      if (batch.factor(fact) >= 0) {
        addFact(rows, facts, fact, scales, weights[batch.predicate(fact)]);
        if (fact + 1 == end || batch.factor(fact + 1) != batch.factor(fact)) {
          rows.endTarget();
        }
      }
    }
  }

  /** Adds the facts without arguments, and the clocks' means, to the current target. */
  void nullary(Span facts, InputScales scales, Links.Builder rows) {
    GraphBatch batch = facts.batch();
    for (int fact = facts.first(), end = facts.end(); fact < end; fact++) {
      if (batch.degree(fact) == 0) {
        addFact(rows, facts, fact, scales, scales.nullaryWeight());
      }
    }
    for (int p = 0; p < facts.clocks().length; p++) {
      if (scales.clocks.isOne(p)) {
        rows.add(
            predicateRows[p] + 1,
            NUMBER_WEIGHT * scales.nullaryWeight() * scales.deviation(p, facts.clocks()[p]));
      }
    }
  }

  /** Adds the time left to the current target. */
  static void time(int stepsLeft, InputScales scales, Links.Builder rows) {
    rows.add(GRAPH_ROW);
    for (int span = 0; span < TIME_SPANS.length; span++) {
      double distance = 1 + scales.cappedStepsLeft(stepsLeft) / TIME_SPANS[span];
      rows.add(span, (float) (2 / (distance * distance)));
    }
  }

  /**
   * The gradient by a fact's value, given those by the vector of the node that it is added to.
   *
   * @param byRow gives the gradient by the weight with which a row of the table is added there
   */
  double gradient(GraphBatch batch, int fact, InputScales scales, IntToDoubleFunction byRow) {
    int predicate = batch.predicate(fact);
    if (encodings[predicate] != Encoding.NUMBER) {
      return 0;
    }
    int first = predicateRows[predicate];
    return NUMBER_WEIGHT
        * (batch.degree(fact) == 0 ? scales.nullaryWeight() : weights[predicate])
        * (scales.magnitudeGradient(predicate, batch.value(fact)) * byRow.applyAsDouble(first + 1)
            + scales.deviationGradient(predicate, batch.value(fact))
                * byRow.applyAsDouble(first + 2));
  }

  private void addFact(Links.Builder rows, Span facts, int fact, InputScales scales, float weight) {
    int predicate = facts.batch().predicate(fact);
    double value = facts.batch().value(fact);
    if (scales.clocks.isOne(predicate)) {
      rows.add(predicateRows[predicate], NUMBER_WEIGHT * weight)
          .add(
              predicateRows[predicate] + 2,
              NUMBER_WEIGHT
                  * weight
                  * scales.clocks.lead(predicate, value - facts.clocks()[predicate]));
      return;
    }
    int first = predicateRows[predicate];
    switch (encodings[predicate]) {
      case BOOL, ENUM -> rows.add(first + (int) value, weight);
      case OBJECT -> rows.add(first, weight);
      case NUMBER ->
          rows.add(first, NUMBER_WEIGHT * weight * scales.parity(predicate, value))
              .add(first + 1, NUMBER_WEIGHT * weight * scales.magnitude(predicate, value))
              .add(first + 2, NUMBER_WEIGHT * weight * scales.deviation(predicate, value));
    }
  }
}
