package io.relata.policy.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import ai.djl.nn.Parameter;
import io.relata.data.GraphBatch;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Links;
import io.relata.gnn.Nodes;
import io.relata.gnn.shared.weights.Gain;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.gnn.shared.weights.Weights;
import io.relata.policy.shared.choice.HeadLayout;
import io.relata.policy.shared.choice.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Scores an option jointly from its arguments, the facts about those same objects, and the graph:
 * {@code W relu(b_kind + U graph + sum over positions of W_slot argument + sum over patterns of
 * W_pattern facts)}.
 */
public final class ActionHead extends Head {
  private static final float NARROW = -8;

  private final HeadLayout layout;
  private final int width;
  private final Parameter kinds;
  private final Dense arguments;
  private final Dense graph;
  private final @Nullable Dense facts;
  private final Dense score;

  /** The options of one graph of the batch, from {@code first} on. */
  public record Span(int graph, Options options, int first) {
    /** All the options of each graph. */
    public static List<Span> whole(List<Options> options) {
      List<Span> spans = new ArrayList<>(options.size());
      for (Options own : options) {
        spans.add(new Span(spans.size(), own, 0));
      }
      return spans;
    }
  }

  ActionHead(HeadLayout layout, int width) {
    this.layout = layout;
    this.width = width;
    kinds = addParameter(new Gain(0.3 * Math.sqrt(width)).weight("kinds", layout.kinds(), width));
    arguments = addChildBlock("arguments", Dense.unbiased(width, layout.slots() * width, 0.7));
    graph = addChildBlock("graph", Dense.unbiased(width, width, 0.35));
    facts =
        layout.patterns() == 0
            ? null
            : addChildBlock("facts", Dense.unbiased(layout.patterns() * width, width, 0.7));
    // Nearly uniform at first.
    score = addChildBlock("score", Dense.of(width, layout.columns(), 0.05));
  }

  /** Puts each real's peak in the middle of its range, with about the least spread. */
  public void narrowReals(Weights weights) {
    int matrix = weights.entry(score.getParameters().get("weight")).offset();
    int bias = weights.entry(score.getParameters().get("bias")).offset();
    for (int peak : layout.peakColumns()) {
      Arrays.fill(weights.values(), matrix + peak * width, matrix + (peak + 2) * width, 0);
      weights.values()[bias + peak] = 0;
      weights.values()[bias + peak + 1] = NARROW;
    }
  }

  /** Takes over the weights of one for a model with fewer actions or predicates. */
  void inherit(ActionHead old, Inheritance weights) {
    Inheritance.Axis same = Inheritance.Axis.SAME;
    weights.copy(old.kinds, kinds, layout.kindsSince(old.layout), same);
    Inheritance.Axis slots = layout.slotsSince(old.layout);
    if (!slots.before().isEmpty()) {
      weights.copy(matrix(old.arguments), matrix(arguments), slots, same);
    }
    weights.copy(old.graph, graph, same);
    if (old.facts != null && facts != null) {
      weights.copy(matrix(old.facts), matrix(facts), same, layout.patternsSince(old.layout));
    }
    weights.copy(old.score, score, layout.columnsSince(old.layout));
  }

  private static Parameter matrix(Dense dense) {
    return dense.getParameters().get("weight");
  }

  /** Projects each node once, so that any number of options can then be scored cheaply. */
  Function<List<Span>, NDArray> over(Forward forward, Nodes nodes, GraphBatch batch) {
    NDArray byGraph = forward.apply(graph, nodes.graphs());
    NDArray bySlot =
        forward
            .apply(arguments, nodes.objects())
            .reshape((long) batch.objectCount() * layout.slots(), width);
    return spans -> {
      int options = 0;
      for (Span span : spans) {
        options += span.options().count() - span.first();
      }
      Wiring wiring = new Wiring(batch, options);

      for (Span span : spans) {
        wiring.add(span);
      }
      NDArray hidden =
          Aggregation.SUM
              .over(wiring.fromKinds.build(), forward.value(kinds))
              .add(Aggregation.SUM.over(wiring.fromGraphs.build(), byGraph))
              .add(Aggregation.SUM.over(wiring.fromSlots.build(), bySlot)); // [options, width]
      if (facts != null) {
        NDArray matched =
            Aggregation.SUM
                .over(wiring.fromFacts.build(), nodes.facts())
                .reshape(hidden.size(0), (long) layout.patterns() * width);
        hidden = hidden.add(forward.apply(facts, matched));
      }
      return forward.apply(score, Activation.relu(hidden)); // [options, columns]
    };
  }

  private final class Wiring implements Options.Visitor {
    final Links.Builder fromKinds;
    final Links.Builder fromGraphs;
    final Links.Builder fromSlots;
    final Links.Builder fromFacts = Links.builder();
    private int graphIndex;
    private int firstObject;
    private int firstFact;

    private final GraphBatch batch;

    Wiring(GraphBatch batch, int options) {
      this.batch = batch;
      fromKinds = Links.builder(options, options);
      fromGraphs = Links.builder(options, options);
      fromSlots = Links.builder(options, options);
    }

    void add(Span span) {
      graphIndex = span.graph();
      firstObject = batch.firstObject(graphIndex);
      firstFact = batch.firstFact(graphIndex);
      span.options().visit(span.first(), this);
    }

    @Override
    public void argument(int object, int slot) {
      fromSlots.add((firstObject + object) * layout.slots() + slot);
    }

    @Override
    public void fact(int fact) {
      if (batch.opensFactor(firstFact + fact)) {
        fromFacts.add(batch.factor(firstFact + fact));
      }
    }

    @Override
    public void endPattern() {
      fromFacts.endTarget();
    }

    @Override
    public void endOption(int kind) {
      fromSlots.endTarget();
      fromKinds.add(kind).endTarget();
      fromGraphs.add(graphIndex).endTarget();
    }
  }
}
