package io.relata.analysis;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.Grounder;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.data.FactorGraph;
import io.relata.model.BadInputException;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.GroundFluent;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.wrappers.GraphView;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleDirectedGraph;

/** Pictures of an RDDL problem and of its states. */
public final class Pictures {
  private Pictures() {}

  /** The dynamic Bayes net with a node for each fluent of the domain, whatever its arguments. */
  public static Picture liftedNet(RddlDomain domain) {
    Rules rules = domain.internals().rules();
    Graph<GroundFluent, DefaultEdge> net = new SimpleDirectedGraph<>(DefaultEdge.class);
    BiConsumer<Formula, GroundFluent> link =
        (formula, reader) -> {
          net.addVertex(reader);
          Grounder.reads(formula.expr())
              .forEach(
                  read ->
                      Graphs.addEdgeWithVertices(
                          net, lifted(read.fluent(), read.primed()), reader));
        };
    rules.cpfs().forEach(cpf -> link.accept(cpf.formula(), lifted(cpf.fluent(), cpf.primed())));
    link.accept(rules.reward(), GroundFluent.REWARD);
    return of(net, net.edgeSet(), net.vertexSet());
  }

  private static GroundFluent lifted(Fluent fluent, boolean primed) {
    return new GroundFluent(
        switch (fluent.kind()) {
          case STATE -> primed ? GroundFluent.Kind.NEXT_STATE : GroundFluent.Kind.STATE;
          case ACTION -> GroundFluent.Kind.ACTION;
          case OBSERVED -> GroundFluent.Kind.OBSERVATION;
          default -> GroundFluent.Kind.INTERMEDIATE;
        },
        new Grounding(fluent.name(), Lists.transform(fluent.parameters(), Type::name)));
  }

  /** The net of an instance's ground fluents, with the constants folded in. */
  public static Picture groundNet(RddlInstance instance) {
    Graph<GroundFluent, DefaultEdge> net = instance.dependencies();
    return of(net, net.edgeSet(), net.vertexSet());
  }

  /** One ground fluent, such as {@code burning'(x1,y1)}, with what it reads and what reads it. */
  public static Picture netAround(RddlInstance instance, String fluent) {
    Graph<GroundFluent, DefaultEdge> net = instance.dependencies();
    GroundFluent centre = find(net, fluent);
    return of(
        net,
        net.edgesOf(centre),
        ImmutableSet.<GroundFluent>builder()
            .add(centre)
            .addAll(Graphs.neighborListOf(net, centre))
            .build());
  }

  /**
   * A ground fluent's CPF, or the reward, as a reduced decision diagram with the constants folded
   * in. A state fluent stands for its next value.
   */
  public static Picture decisionDiagram(RddlInstance instance, String fluent) {
    GroundFluent found = find(instance.dependencies(), fluent);
    if (found.kind() == GroundFluent.Kind.ACTION) {
      throw new BadInputException(found + " is an action, so it has no CPF");
    }
    return Limits.withDeepStack(() -> new DecisionDiagram(instance.internals(), found).picture());
  }

  /**
   * A state's objects and facts. An edge is labelled with its argument's position where a fact has
   * several.
   */
  public static Picture factorGraph(FactorGraph graph) {
    Graph<GraphView.Node, GraphView.Edge> view = GraphView.toJGraphT(graph);
    Map<GraphView.Node, Integer> numbers = numbers(view.vertexSet());
    return new Picture(
        view.vertexSet().stream()
            .map(
                node ->
                    node instanceof GraphView.FactNode fact
                        ? new Picture.Node(
                            fact.grounding().predicate()
                                + (Value.TRUE.equals(fact.value()) ? "" : " = " + fact.value()),
                            Picture.Kind.FACT)
                        : new Picture.Node(
                            ((GraphView.ObjectNode) node).name(), Picture.Kind.OBJECT))
            .toList(),
        view.edgeSet().stream()
            .map(
                edge ->
                    new Picture.Edge(
                        requireNonNull(numbers.get(edge.fact())),
                        requireNonNull(numbers.get(edge.object())),
                        view.degreeOf(edge.fact()) > 1 ? String.valueOf(edge.position()) : ""))
            .toList());
  }

  private static GroundFluent find(Graph<GroundFluent, DefaultEdge> net, String name) {
    // The prime may also come last.
    String wanted =
        Grounding.parse(name.strip().replaceFirst("^([^(]*)(\\(.*\\))'$", "$1'$2")).toString();
    return net.vertexSet().stream()
        .filter(fluent -> fluent.toString().replace("@", "").equals(wanted.replace("@", "")))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "this instance has no fluent "
                        + name
                        + Suggestions.didYouMean(
                            wanted, Iterables.transform(net.vertexSet(), String::valueOf))));
  }

  private static Picture of(
      Graph<GroundFluent, DefaultEdge> net, Set<DefaultEdge> edges, Set<GroundFluent> fluents) {
    Map<GroundFluent, Integer> numbers = numbers(fluents);
    return new Picture(
        fluents.stream()
            .map(
                fluent ->
                    new Picture.Node(fluent.toString(), Picture.Kind.valueOf(fluent.kind().name())))
            .toList(),
        edges.stream()
            .map(
                edge ->
                    new Picture.Edge(
                        requireNonNull(numbers.get(net.getEdgeSource(edge))),
                        requireNonNull(numbers.get(net.getEdgeTarget(edge))),
                        ""))
            .toList());
  }

  private static <T> Map<T, Integer> numbers(Set<T> items) {
    Map<T, Integer> numbers = new HashMap<>();
    items.forEach(item -> numbers.put(item, numbers.size()));
    return numbers;
  }
}
