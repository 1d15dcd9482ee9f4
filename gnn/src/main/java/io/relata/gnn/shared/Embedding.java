package io.relata.gnn.shared;

import ai.djl.ndarray.NDArray;
import com.google.common.collect.MapMaker;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Links;
import io.relata.gnn.Nodes;
import io.relata.model.FactTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Looks a batch's first vectors up in a table. A graph's first facts are its instance's constants,
 * whose rows are worked out once, and summed once in a batch.
 */
final class Embedding {
  private final EmbeddingRows vocabulary;
  private final Map<FactTable, Constants> known = new MapMaker().weakKeys().makeMap();

  /**
   * The rows of some constants, for as long as the scales have this version.
   *
   * @param content tells which have the same objects. Going by identity would make the order of a
   *     gradient's sums depend on whether a graph came from a checkpoint.
   */
  private record Constants(
      Object version, HashCode content, Links objects, Links factors, Links graph) {}

  Embedding(EmbeddingRows vocabulary) {
    this.vocabulary = vocabulary;
  }

  Nodes nodes(
      NDArray table,
      List<FactorGraph> graphs,
      GraphBatch batch,
      int[] stepsLeft,
      InputScales scales) {
    boolean merging = graphs.get(0).regrouping().isPresent();
    Map<HashCode, Integer> firstShared = new HashMap<>();
    Links.Builder shared =
        Links.builder(merging ? 16 : batch.objectCount(), merging ? 16 : batch.objectCount());
    Links.Builder copies =
        Links.builder(merging ? batch.objectCount() : 0, merging ? batch.objectCount() : 0);
    Links.Builder merged =
        Links.builder(
            merging ? batch.objectCount() : 0,
            merging ? changingFacts(graphs) * EmbeddingRows.NUMBER_ROWS : 0);
    Links.Builder factors = Links.builder(batch.factorCount(), batch.factorCount());
    Links.Builder wholes = Links.builder(graphs.size(), 8 * graphs.size());
    for (int g = 0, sharedCount = 0; g < graphs.size(); g++) {
      FactTable first = graphs.get(g).tables().get(0);
      Constants constants = constants(graphs.get(g), scales);
      EmbeddingRows.Span changing =
          new EmbeddingRows.Span(batch, g, batch.firstFact(g) + first.size(), scales);
      int objects = constants.objects().targetCount();
      if (!merging || firstShared.putIfAbsent(constants.content(), sharedCount) == null) {
        shared.addTargets(constants.objects());
        sharedCount += objects;
      }
      if (merging) {
        for (int row = firstShared.getOrDefault(constants.content(), 0), end = row + objects;
            row < end;
            row++) {
          copies.add(row).endTarget();
        }
        vocabulary.objects(changing, false, scales, merged);
      }
      vocabulary.factors(changing, scales, factors.addTargets(constants.factors()));
      EmbeddingRows.time(stepsLeft[g], scales, wholes);
      vocabulary.nullary(changing, scales, wholes);
      wholes.addTargets(constants.graph());
    }
    NDArray objects = Aggregation.SUM.over(shared.build(), table);
    return new Nodes(
        merging
            ? Aggregation.SUM
                .over(copies.build(), objects)
                .add(Aggregation.SUM.over(merged.build(), table))
            : objects,
        Aggregation.SUM.over(factors.build(), table),
        Aggregation.SUM.over(wholes.build(), table));
  }

  private static int changingFacts(List<FactorGraph> graphs) {
    int count = 0;
    for (FactorGraph graph : graphs) {
      count += graph.factCount() - graph.tables().get(0).size();
    }
    return count;
  }

  /** From the gradients by a batch's first vectors to those by its facts, but 0 for constants. */
  double[] gradients(
      NDArray table,
      List<FactorGraph> graphs,
      GraphBatch batch,
      Nodes byNodes,
      InputScales scales) {
    float[] rows = table.toFloatArray();
    int width = (int) table.size(1);
    float[] byObjects = byNodes.objects().toFloatArray();
    float[] byFactors = byNodes.facts().toFloatArray();
    float[] byGraphs = byNodes.graphs().toFloatArray();
    double[] gradients = new double[batch.factCount()];
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      for (int fact = batch.firstFact(graph) + graphs.get(graph).tables().get(0).size();
          fact < batch.firstFact(graph + 1);
          fact++) {
        boolean isNullary = batch.degree(fact) == 0;
        float[] byNode = isNullary ? byGraphs : batch.factor(fact) < 0 ? byObjects : byFactors;
        int node =
            isNullary
                ? graph
                : batch.factor(fact) < 0 ? batch.neighbour(fact, 0) : batch.factor(fact);
        gradients[fact] =
            vocabulary.gradient(
                batch, fact, scales, row -> dot(rows, row * width, byNode, node * width, width));
      }
    }
    return gradients;
  }

  /** In two sums, which the processor adds side by side. */
  private static double dot(float[] one, int from, float[] other, int otherFrom, int length) {
    float even = length % 2 == 0 ? 0 : one[from + length - 1] * other[otherFrom + length - 1];
    float odd = 0;
    for (int i = 1; i < length; i += 2) {
      even += one[from + i - 1] * other[otherFrom + i - 1];
      odd += one[from + i] * other[otherFrom + i];
    }
    return even + odd;
  }

  private Constants constants(FactorGraph graph, InputScales scales) {
    Constants constants = known.get(graph.tables().get(0));
    if (constants == null || constants.version() != scales.version()) {
      EmbeddingRows.Span facts =
          new EmbeddingRows.Span(
              GraphBatch.of(List.of(graph.withTables(graph.tables().subList(0, 1)))), 0, 0, scales);
      Links.Builder objects = Links.builder();
      Links.Builder factors = Links.builder();
      Links.Builder whole = Links.builder();
      vocabulary.objects(facts, true, scales, objects);
      vocabulary.factors(facts, scales, factors);
      vocabulary.nullary(facts, scales, whole);
      constants =
          new Constants(
              scales.version(),
              content(facts.batch()),
              objects.build(),
              factors.build(),
              whole.endTarget().build());
      known.put(graph.tables().get(0), constants);
    }
    return constants;
  }

  private static HashCode content(GraphBatch constants) {
    Hasher hasher = Hashing.murmur3_128().newHasher().putInt(constants.objectCount());
    for (int object = 0; object < constants.objectCount(); object++) {
      hasher.putInt(constants.type(object));
    }
    for (int fact = 0; fact < constants.factCount(); fact++) {
      hasher.putInt(constants.predicate(fact)).putDouble(constants.value(fact));
      for (int position = 0; position < constants.degree(fact); position++) {
        hasher.putInt(constants.neighbour(fact, position));
      }
    }
    return hasher.hash();
  }
}
