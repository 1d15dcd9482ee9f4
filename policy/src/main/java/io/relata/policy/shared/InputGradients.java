package io.relata.policy.shared;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.primitives.Floats;
import com.google.common.primitives.Ints;
import io.relata.data.FactorGraph;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.policy.internal.ActionHead;
import io.relata.policy.internal.NetworkBlocks;
import io.relata.policy.shared.choice.Outputs;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Differentiates a network's value and its numeric actions by the numbers in a state. */
public final class InputGradients {
  private final ActorCritic owner;

  /**
   * One state, and the gradients to carry back to it.
   *
   * @param trace of the decision there; null if only the value counts
   * @param byDraw by each draw's number. Its noise is held, and its peak moves.
   */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Query(
      Input input, Places places, double byValue, @Nullable Trace trace, double[] byDraw) {}

  /** Where some facts are in the graphs of one instance: by their predicate and objects there. */
  public static final class Places {
    private final Map<List<Integer>, Integer> byKey = new HashMap<>();
  }

  public InputGradients(ActorCritic owner) {
    this.owner = owner;
  }

  public Places places(FactorGraph graph, List<Grounding> facts) {
    Places places = new Places();
    for (int i = 0; i < facts.size(); i++) {
      String name = facts.get(i).predicate();
      int[] objects =
          facts.get(i).arguments().stream().mapToInt(graph.instance()::objectIndex).toArray();
      int[] moved =
          graph
              .regrouping()
              .map(
                  regrouping ->
                      regrouping.objects(
                          owner.pipeline().model().predicateIndex(name),
                          position -> objects[position]))
              .orElse(objects);
      places.byKey.put(key(graph.instance().model().predicateIndex(name), moved), i);
    }
    return places;
  }

  /** For each query, the gradients by its facts. That by a fact which its graph lacks is 0. */
  public List<double[]> of(List<Query> queries) {
    List<List<Query>> parts = owner.passes(queries, query -> query.input().size());
    List<double[]> byGraphFacts = new ArrayList<>();
    owner
        .weights()
        .forEachPass(
            owner.backend(),
            parts.size(),
            null,
            (store, index) ->
                byGraphFacts.addAll(
                    owner
                        .network()
                        .inputGradients(
                            Lists.transform(parts.get(index), Query::input),
                            store,
                            owner.inputScales(),
                            owner.valueScale().typicalObjects(),
                            owner.backend(),
                            pass -> scalar(parts.get(index), pass))));
    return Streams.zip(queries.stream(), byGraphFacts.stream(), this::picked).toList();
  }

  private NDArray scalar(List<Query> queries, NetworkBlocks.Pass pass) {
    NDArray ofValues =
        Gradients.dot(
            pass.values(),
            Floats.toArray(Lists.transform(queries, query -> query.byValue() * owner.valueUnit())));
    List<ActionHead.Span> spans = new ArrayList<>();
    for (int graph = 0; graph < queries.size(); graph++) {
      Trace trace = queries.get(graph).trace();
      if (trace != null) {
        spans.add(new ActionHead.Span(graph, trace.options(), 0));
      }
    }
    if (spans.isEmpty()) {
      return ofValues;
    }
    NDArray tensor = pass.actor().apply(spans);
    float[] outputs = tensor.toFloatArray();
    float[] byOutput = new float[outputs.length];
    int start = 0;
    for (ActionHead.Span span : spans) {
      Query query = queries.get(span.graph());
      requireNonNull(query.trace())
          .differentiateNumbers(
              new Outputs(outputs, start), query.byDraw(), new Outputs(byOutput, start));
      start += span.options().count() * owner.layout().columns();
    }
    return ofValues.add(Gradients.dot(tensor, byOutput));
  }

  private double[] picked(Query query, double[] gradients) {
    owner.pipeline().carryBack(query.input().graph(), gradients);
    List<FactTable> tables = query.input().graph().tables();
    double[] picked = new double[query.places().byKey.size()];
    int fact = tables.get(0).size();
    for (FactTable table : tables.subList(1, tables.size())) {
      for (int row = 0; row < table.size(); row++, fact++) {
        int[] objects = new int[table.arity(row)];
        for (int position = 0; position < objects.length; position++) {
          objects[position] = table.argument(row, position);
        }
        Integer place = query.places().byKey.get(key(table.predicate(row), objects));
        if (place != null && Double.isFinite(gradients[fact])) {
          picked[place] = gradients[fact];
        }
      }
    }
    return picked;
  }

  private static List<Integer> key(int predicate, int[] objects) {
    return Ints.asList(Ints.concat(new int[] {predicate}, objects));
  }
}
