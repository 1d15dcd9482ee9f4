package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.List;
import org.jgrapht.Graph;
import org.junit.jupiter.api.Test;

class GraphPipelineTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("person")
          .bool("Likes", "person", "person")
          .bool("Raining")
          .real("Debt", "person")
          .state("Boss", new Range("person"), "person")
          .constant("TALL", Range.BOOL, "person")
          .action("greet", "person")
          .build();
  private static final BaseGroundedModel PEOPLE =
      BaseGroundedModel.builder(MODEL)
          .objects("person", "a", "b", "loner")
          .constants(State.builder().add("TALL", "b").build())
          .build();
  private static final Observation SEEN =
      Observation.of(
              PEOPLE,
              State.builder()
                  .add("Likes", "a", "a")
                  .set("Likes", false, "a", "b")
                  .add("Raining")
                  .set("Debt", 0, "b")
                  .build())
          .withLastAction(Action.of("greet", "a"));

  private static List<String> facts(Observation observation, StateFilter... filters) {
    return GraphPipeline.of(MODEL, List.of(filters)).facts(observation).keySet().stream()
        .map(Grounding::toString)
        .toList();
  }

  @Test
  void dropFalseKeepsNumericZeros() {
    assertThat(facts(SEEN, StateFilter.dropFalse()))
        .containsExactly("Likes(a,a)", "Raining", "Debt(b)");
  }

  @Test
  void filtersApplyInOrder() {
    assertThat(
            facts(
                SEEN,
                StateFilter.keep("Raining"),
                StateFilter.addConstants(),
                StateFilter.addLastAction()))
        .containsExactlyInAnyOrder("Raining", "TALL(b)", "greet(a)");
    assertThat(
            facts(
                SEEN,
                StateFilter.addConstants(),
                StateFilter.addLastAction(),
                StateFilter.keep("Raining")))
        .containsExactly("Raining");
    assertThat(facts(SEEN, StateFilter.drop("Likes", "Debt"))).containsExactly("Raining");
  }

  @Test
  void aLastActionOnAVanishedObjectIsLeftOut() {
    assertThat(
            facts(
                SEEN.withLastAction(Action.of("greet", "gone")),
                StateFilter.keep(),
                StateFilter.addLastAction()))
        .isEmpty();
  }

  @Test
  void aFilterOnAnUnknownPredicateIsRefused() {
    assertThatThrownBy(() -> facts(SEEN, StateFilter.parse("drop(Dept)")))
        .hasMessage("filter drop(Dept): unknown predicate 'Dept'; did you mean 'Debt'?");
  }

  @Test
  void graphsOfOneInstanceShareItsConstants() {
    GraphPipeline pipeline = GraphPipeline.of(MODEL, GraphPipeline.plainFilters());
    assertThat(pipeline.graph(SEEN).tables())
        .anySatisfy(table -> assertThat(table).isSameAs(PEOPLE.constants()));
  }

  @Test
  void nullaryFactsRepeatedArgumentsAndLonersAreAllNodes() {
    Graph<GraphView.Node, GraphView.Edge> graph =
        GraphView.toJGraphT(GraphPipeline.of(MODEL, GraphPipeline.plainFilters()).graph(SEEN));
    assertThat(graph.vertexSet()).hasSize(3 + 4);
    assertThat(graph.degreeOf(new GraphView.ObjectNode("loner", "person"))).isZero();
    assertThat(graph.degreeOf(new GraphView.FactNode(Grounding.of("Raining"), Value.TRUE)))
        .isZero();
    assertThat(graph.edgesOf(new GraphView.ObjectNode("a", "person")))
        .map(GraphView.Edge::position)
        .containsExactly(0, 1);
  }

  @Test
  void aBatchNumbersThroughItsGraphsWithoutPadding() {
    FactorGraph nothing = FactorGraph.of(BaseGroundedModel.builder(MODEL).build(), State.empty());
    FactorGraph bosses =
        FactorGraph.of(PEOPLE, State.builder().set("Boss", Value.of("loner"), "b").build());
    GraphBatch batch = GraphBatch.of(List.of(bosses, nothing, bosses));
    assertThat(List.of(batch.objectCount(), batch.factCount(), batch.edgeCount()))
        .containsExactly(6, 2, 4);
    assertThat(List.of(batch.neighbour(1, 0), batch.neighbour(1, 1))).containsExactly(4, 5);
  }

  @Test
  void namesStayTextInDot() {
    String name = "x\\\" ];\n&lt;";
    assertThat(
            GraphView.toDot(
                FactorGraph.of(
                    BaseGroundedModel.builder(MODEL).objects("person", name).build(),
                    State.builder().set("Debt", 2.5, name).build())))
        .isEqualTo(
            """
            graph state {
              n0 [label="x\\\\\\" ];\\n&amp;lt;: person"];
              n1 [shape=box, label="Debt = 2.5"];
              n1 -- n0 [label=0];
            }
            """);
  }
}
