package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import java.util.List;
import org.junit.jupiter.api.Test;

class DerivedGraphsTest {
  private static final BaseModel GRID =
      BaseModel.builder()
          .type("x")
          .type("y")
          .constant("EAST", Range.BOOL, "x", "x")
          .constant("GOAL", Range.BOOL, "x", "y")
          .bool("at", "x", "y")
          .action("dig", "x", "y")
          .build();

  private static Observation grid(BaseModel model) {
    return Observation.of(
        BaseGroundedModel.builder(model)
            .objects("x", "x1", "x2", "x3")
            .objects("y", "y1", "y2")
            .constants(
                State.builder()
                    .add("EAST", "x1", "x2")
                    .add("EAST", "x2", "x3")
                    .add("GOAL", "x3", "y2")
                    .build())
            .build(),
        State.builder().add("at", "x1", "y2").build());
  }

  private static List<String> facts(BaseModel model, Derivation derivation) {
    return GraphPipeline.of(model, GraphPipeline.plainFilters(), derivation)
        .facts(grid(model))
        .entrySet()
        .stream()
        .map(fact -> fact.toString().replaceAll("@y:x\\*y#0|\"|y:x\\*y|=true", ""))
        .toList();
  }

  @Test
  void tuplesThatNothingLinksHaveNodesOnlyWhereTheyHaveFacts() {
    BaseModel shop =
        BaseModel.builder()
            .type("job")
            .type("machine")
            .bool("next", "job", "machine")
            .real("time", "job", "machine")
            .build();
    Observation observation =
        Observation.of(
            shop,
            State.builder()
                .add("next", "j1", "m1")
                .set("time", 2.0, "j1", "m1")
                .add("next", "j2", "m2")
                .build());
    GraphBatch sparse =
        GraphBatch.of(
            List.of(
                GraphPipeline.of(shop, GraphPipeline.plainFilters(), Derivation.SPARSE)
                    .graph(observation)));

    assertThat(sparse.objectCount()).isEqualTo(4);
    assertThat(sparse.factorCount()).isEqualTo(2);
    assertThat(GraphPipeline.of(shop, List.of(), Derivation.TWINS).graph(observation).objectCount())
        .isEqualTo(8);
    assertThat(facts(GRID, Derivation.SPARSE)).isEqualTo(facts(GRID, Derivation.TWINS));
  }

  @Test
  void cellsBecomeObjectsAndInheritTheRelationsOfTheirParts() {
    assertThat(facts(GRID, Derivation.TUPLES))
        .containsExactlyInAnyOrder(
            "GOAL((x3,y2))",
            "at((x1,y2))",
            "EAST((x1,y1),(x2,y1))",
            "EAST((x2,y1),(x3,y1))",
            "EAST((x1,y2),(x2,y2))",
            "EAST((x2,y2),(x3,y2))");
  }

  @Test
  void cellsAreTiedToPartsThatHaveFactsOfTheirOwn() {
    assertThat(facts(GRID.toBuilder().bool("wet", "y").build(), Derivation.TUPLES))
        .contains("#1((x3,y1),y1)", "#0((x2,y2),x2)", "EAST(x1,x2)");
  }

  @Test
  void distancesFollowTheDirectionOfTheRelation() {
    assertThat(facts(GRID, Derivation.DISTANCES))
        .filteredOn(fact -> fact.contains("@"))
        .containsExactlyInAnyOrder(
            "GOAL@to((x1,y2))=0.5",
            "GOAL@to((x2,y2))=1.0",
            "GOAL@closer((x1,y2),(x2,y2))",
            "GOAL@closer((x2,y2),(x3,y2))",
            "at@from((x2,y2))=1.0",
            "at@from((x3,y2))=0.5");
  }

  @Test
  void factsAboutTheSameObjectsShareANodeAndActionsFindTheirCell() {
    FactorGraph graph =
        GraphPipeline.of(GRID, GraphPipeline.plainFilters(), Derivation.DISTANCES)
            .graph(grid(GRID));
    assertThat(GraphBatch.of(List.of(graph, graph)).factorCount()).isEqualTo(2 * 4);
    int[] arguments = {graph.instance().objectIndex("x2"), graph.instance().objectIndex("y1")};
    assertThat(
            graph
                .instance()
                .objects()
                .get(
                    graph
                        .regrouping()
                        .orElseThrow()
                        .objects(GRID.predicateIndex("dig"), position -> arguments[position])[0]))
        .endsWith("(x2,y1)");
  }

  @Test
  void ofObjectsWithTheSameFactsAllButTheFirstAreMarked() {
    BaseModel lifts =
        BaseModel.builder()
            .type("lift")
            .type("floor")
            .constant("FAST", Range.BOOL, "lift")
            .constant("FOLLOWS", Range.BOOL, "lift", "lift")
            .bool("at", "lift", "floor")
            .action("move", "lift")
            .build();
    BaseGroundedModel instance =
        BaseGroundedModel.builder(lifts)
            .objects("lift", "a", "b", "c", "d", "fast")
            .objects("floor", "low", "high", "unused", "unusedToo")
            .constants(State.builder().add("FAST", "fast").build())
            .build();
    Facts.Builder<State> state = State.builder().add("at", "b", "high");
    List.of("a", "c", "d", "fast").forEach(lift -> state.add("at", lift, "low"));

    GraphPipeline pipeline =
        GraphPipeline.of(lifts, GraphPipeline.plainFilters(), Derivation.TWINS);
    Observation oneAtATime = Observation.of(instance, state.build());

    assertThat(pipeline.facts(oneAtATime.withLegality(Legality.upTo(2))).keySet())
        .filteredOn(fact -> fact.predicate().contains("@twin"))
        .containsExactlyInAnyOrder(Grounding.of("lift@twin", "c"), Grounding.of("lift@twin", "d"));
    assertThat(pipeline.facts(oneAtATime).keySet())
        .noneMatch(fact -> fact.predicate().contains("@twin"));
  }
}
