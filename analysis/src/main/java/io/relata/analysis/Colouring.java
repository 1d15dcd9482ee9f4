package io.relata.analysis;

import com.google.common.primitives.Ints;
import io.relata.constraints.shared.Masks;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Colour refinement (Weisfeiler and Leman) of one graph, in the order of a network's rounds: facts,
 * objects, the whole. What has one colour after some rounds has one vector after as many layers,
 * whatever the weights are.
 */
final class Colouring {
  private final FactorGraph graph;
  private final GraphBatch batch;
  private final BaseGroundedModel source;
  private final Masks open;
  private final long[] objects;
  private final long[] factors;
  private long whole;

  Colouring(GraphPipeline pipeline, Observation observation, int rounds) {
    graph = pipeline.graph(observation);
    source = observation.instance();
    open =
        (pipeline.derivation() == Derivation.PLAIN
            ? observation.legality().masks(source)
            : observation.legality().usefulMasks(source));
    batch = GraphBatch.of(List.of(graph));
    objects = new long[batch.objectCount()];
    factors = new long[batch.factorCount()];
    BaseModel model = graph.instance().model();
    // An enum value is known by its name, and any other object only by its type.
    Arrays.setAll(
        objects,
        object ->
            mix(
                batch.type(object),
                model.enumValues(model.types().get(batch.type(object))).isEmpty()
                    ? -1
                    : object - graph.instance().firstObject(batch.type(object))));
    for (int fact = 0; fact < batch.factCount(); fact++) {
      // A value that is an object is an edge, not a number.
      long colour =
          mix(
              ~batch.predicate(fact),
              model.objectValueType(batch.predicate(fact)) >= 0
                  ? 0
                  : Double.doubleToLongBits(batch.value(fact)));
      if (batch.factor(fact) >= 0) {
        factors[batch.factor(fact)] += colour;
      } else if (batch.degree(fact) > 0) {
        objects[batch.neighbour(fact, 0)] += colour;
      } else {
        whole += colour;
      }
    }
    for (int round = 0; round < rounds; round++) {
      refine();
    }
  }

  /** A sum of hashes stands for a multiset. */
  private void refine() {
    long[] heard = new long[objects.length];
    for (int fact = 0; fact < batch.factCount(); fact++) {
      if (batch.opensFactor(fact)) {
        long colour = mix(factors[batch.factor(fact)], whole);
        for (int position = 0; position < batch.degree(fact); position++) {
          colour = mix(colour, objects[batch.neighbour(fact, position)]);
        }
        factors[batch.factor(fact)] = colour;
        for (int position = 0; position < batch.degree(fact); position++) {
          heard[batch.neighbour(fact, position)] += mix(colour, position);
        }
      }
    }
    Arrays.setAll(objects, object -> mix(mix(objects[object], whole), heard[object]));
    whole = mix(whole, Arrays.stream(objects).map(Seeds::mix).sum());
  }

  long ofState() {
    return whole;
  }

  long ofAction(Action action) {
    FactTable parts = source.index(action);
    return IntStream.range(0, parts.size()).mapToLong(row -> ofPart(parts, row)).sum();
  }

  /** The action head reads the arguments, their tuples, and the facts among the arguments. */
  private long ofPart(FactTable parts, int row) {
    int[] arguments =
        IntStream.range(0, parts.arity(row))
            .map(position -> parts.argument(row, position))
            .toArray();
    // An agent is never offered an action that can have no effect, so it cannot confuse one with
    // another.
    boolean offered =
        Arrays.binarySearch(
                open.openRows(),
                open.space().row(parts.predicate(row), position -> arguments[position]))
            >= 0;
    long colour =
        mix(
            offered ? parts.predicate(row) : ~parts.predicate(row),
            Double.doubleToLongBits(parts.number(row)));
    for (int object :
        Ints.concat(
            arguments,
            graph
                .regrouping()
                .map(
                    tuples -> tuples.objects(parts.predicate(row), position -> arguments[position]))
                .orElse(new int[0]))) {
      colour = mix(colour, objects[object]);
    }
    int fact = 0;
    for (FactTable table : arguments.length < 2 ? List.<FactTable>of() : graph.tables()) {
      for (int own = 0; own < table.size(); own++, fact++) {
        boolean among = table.arity(own) >= 2;
        long pattern = 0;
        for (int position = 0; among && position < table.arity(own); position++) {
          int object = table.argument(own, position);
          int places =
              IntStream.range(0, arguments.length)
                  .filter(place -> arguments[place] == object)
                  .map(place -> 1 << place)
                  .sum();
          among = places != 0;
          pattern = mix(pattern, places);
        }
        colour += among ? mix(pattern, factors[batch.factor(fact)]) : 0;
      }
    }
    return Seeds.mix(colour);
  }

  private static long mix(long one, long other) {
    return Seeds.split(Seeds.mix(one + Seeds.GOLDEN), other);
  }
}
