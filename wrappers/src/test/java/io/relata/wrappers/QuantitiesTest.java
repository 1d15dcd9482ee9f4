package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.data.FactorGraph;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantitiesTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("boat")
          .real("x", "boat")
          .real("tide")
          .constant("GOAL", Range.REAL, "boat")
          .constant("TOWS", Range.BOOL, "boat", "boat")
          .build();
  // Boat c has no place.
  private static final Observation SEEN =
      Observation.of(
          BaseGroundedModel.builder(MODEL)
              .objects("boat", "a", "b", "c")
              .constants(
                  State.builder()
                      .set("GOAL", 10.0, "a")
                      .set("GOAL", 20.0, "b")
                      .add("TOWS", "a", "b")
                      .build())
              .build(),
          State.builder().set("x", 1.0, "a").set("x", 4.0, "b").set("tide", 0.0).build());

  private static GraphPipeline pipeline(Derivation kind, String... definitions) {
    return GraphPipeline.of(MODEL, GraphPipeline.plainFilters(), kind, List.of(definitions));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sin(tide)                      | y=0.0
          cos( tide )                    | y=1.0
          difference(GOAL, x)            | y(a)=9.0 y(b)=16.0
          difference(tide, x)            | y(a)=-1.0 y(b)=-4.0
          product(x, GOAL)               | y(a)=10.0 y(b)=80.0
          offset(x, x)                   | y(a,b)=-3.0 y(b,a)=3.0
          offset(GOAL, GOAL, TOWS)       | y(a,b)=-10.0
          offset(x, GOAL, inverse(TOWS)) | y(b,a)=-6.0
          """)
  void eachOperationMeansWhatItSays(String expression, String expected) {
    State facts = DerivedFacts.of(MODEL, List.of("y = " + expression)).in(SEEN);
    assertThat(facts.entrySet().stream().map(Object::toString))
        .containsExactly(expected.split(" "));
    assertThat(pipeline(Derivation.PLAIN, "y = " + expression).facts(SEEN))
        .containsAllEntriesOf(facts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sin(TOWS)              | sin takes one numeric predicate
          sin(x, x)              | sin takes one numeric predicate
          sin(tyde)              | unknown predicate 'tyde'
          difference(x)          | difference takes two
          difference(x, x, TOWS) | difference takes two
          product(x, TOWS)       | product takes two
          offset(x, tide)        | of one argument each
          offset(x, x, boat)     | a role between their types
          not(sin(x))            | must be all of a definition
          ofset(x, x)            | did you mean 'offset'
          """)
  void aBadDefinitionIsExplained(String expression, String message) {
    assertThatThrownBy(() -> DerivedFacts.of(MODEL, List.of("y = " + expression)))
        .hasMessageContaining(message);
  }

  @Test
  void aRealMayBeMadeFromEarlierOnes() {
    assertThat(
            pipeline(
                    Derivation.PLAIN,
                    "square = product(GOAL, GOAL)",
                    "gap = difference(square, x)",
                    "y = product(gap, x)")
                .facts(SEEN)
                .entrySet()
                .stream()
                .map(Object::toString))
        .contains("y(a)=99.0", "y(b)=1584.0");
  }

  @Test
  void factsInAnotherOrderArePairedByTheirObjects() {
    Observation swapped =
        Observation.of(
            SEEN.instance(), State.builder().set("x", 3.0, "c").set("x", 4.0, "b").build());
    assertThat(DerivedFacts.of(MODEL, List.of("y = difference(x, GOAL)")).in(swapped))
        .isEqualTo(State.builder().set("y", -16.0, "b").build());
  }

  private static List<String> names(FactorGraph graph) {
    return graph.tables().stream()
        .flatMap(table -> IntStream.range(0, table.size()).mapToObj(table::grounding))
        .map(Object::toString)
        .toList();
  }

  @Test
  void gradientsGoBackThroughAProductOfDerivedReals() {
    GraphPipeline pipeline =
        pipeline(
            Derivation.TWINS,
            "s = sin(x)",
            "d = difference(GOAL, x)",
            "p = product(d, s)",
            "q = product(GOAL, x)");
    FactorGraph graph = pipeline.graph(SEEN);
    List<String> facts = names(graph);
    double[] gradients = new double[facts.size()];
    gradients[facts.indexOf("p(a)")] = 1;
    gradients[facts.indexOf("q(b)")] = 1;

    pipeline.carryBack(graph, gradients);

    assertThat(gradients[facts.indexOf("x(a)")])
        .isCloseTo(9 * Math.cos(1) - Math.sin(1), within(1e-12));
    assertThat(gradients[facts.indexOf("x(b)")]).isEqualTo(20);
  }

  @Test
  void gradientsGoBackToTheFactsThatChange() {
    GraphPipeline pipeline =
        pipeline(
            Derivation.TWINS, "s = sin(x)", "d = difference(GOAL, x)", "o = offset(x, x, TOWS)");
    FactorGraph graph = pipeline.graph(SEEN);
    List<String> facts = names(graph);
    double[] gradients = new double[facts.size()];
    gradients[facts.indexOf("s(a)")] = 2;
    gradients[facts.indexOf("d(a)")] = 10;
    gradients[facts.indexOf("o(a,b)")] = 100;

    pipeline.carryBack(graph, gradients);

    assertThat(gradients[facts.indexOf("x(a)")])
        .isCloseTo(2 * Math.cos(1) - 10 + 100, within(1e-12));
    assertThat(gradients[facts.indexOf("x(b)")]).isEqualTo(-100);
  }
}
