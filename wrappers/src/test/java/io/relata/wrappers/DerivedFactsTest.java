package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivedFactsTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("n")
          .type("robot")
          .constant("E", Range.BOOL, "n", "n")
          .bool("red", "n")
          .state("at", new Range("n"), "robot")
          .bool("via", "n", "n", "n")
          .build();
  // a -> b -> c -> a, and c -> d.
  private static final Observation SEEN =
      Observation.of(
          BaseGroundedModel.builder(MODEL)
              .objects("n", "a", "b", "c", "d")
              .objects("robot", "r")
              .constants(
                  State.builder()
                      .add("E", "a", "b")
                      .add("E", "b", "c")
                      .add("E", "c", "a")
                      .add("E", "c", "d")
                      .build())
              .build(),
          State.builder()
              .add("red", "b")
              .set("red", false, "a")
              .set("at", Value.of("a"), "r")
              .add("via", "a", "b", "d")
              .build());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          not(red)                     | x(a) x(c) x(d)
          some(E, red)                 | x(a)
          some(E)                      | x(a) x(b) x(c)
          all(E, red)                  | x(a) x(d)
          and(n, some(E), not(red))    | x(a) x(c)
          or(red, some(inverse(at)))   | x(a) x(b)
          self(compose(E, E, E))       | x(a) x(b) x(c)
          compose(at, E)               | x(r,b)
          compose(at, closure(E))      | x(r,a) x(r,b) x(r,c) x(r,d)
          and(E, inverse(closure(E)))  | x(a,b) x(b,c) x(c,a)
          project(via, 2, 0)           | x(d,a)
          count(not(red))              | x=3
          count(E)                     | x(a)=1 x(b)=1 x(c)=2 x(d)=0
          count(E, red)                | x(a)=1 x(b)=0 x(c)=0 x(d)=0
          distance(E, red)             | x(a)=1 x(b)=0 x(c)=2
          """)
  void eachOperationMeansWhatItSays(String expression, String expected) {
    List<String> definitions = List.of("x = " + expression);
    State facts = DerivedFacts.of(MODEL, definitions).in(SEEN);
    assertThat(facts.entrySet().stream().map(fact -> fact.toString().replace("=true", "")))
        .containsExactly(expected.split(" "));
    assertThat(
            GraphPipeline.of(MODEL, GraphPipeline.plainFilters(), Derivation.PLAIN, definitions)
                .facts(SEEN))
        .containsAllEntriesOf(facts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          some(E, red)            | expected name = expression
          x = some(E, rde)        | unknown predicate 'rde'
          x = sume(E, red)        | did you mean 'some'
          x = some(E, red         | ends too soon
          x = some(red, E)        | some takes a role and a concept
          x = compose(E, at)      | but got (n, n) and (robot, n)
          x = not(count(E))       | but got a number
          x = via                 | project(via, 0, 1)
          red = not(red)          | declared twice
          """)
  void aBadDefinitionIsExplained(String definition, String message) {
    assertThatThrownBy(() -> DerivedFacts.of(MODEL, List.of(definition)))
        .hasMessageContaining(definition)
        .hasMessageContaining(message);
  }

  @Test
  void constantsAmongTheFactsGiveTheSameGraph() {
    GraphPipeline pipeline =
        GraphPipeline.of(
            MODEL, GraphPipeline.plainFilters(), Derivation.DISTANCES, List.of("x = closure(E)"));
    Map<Grounding, Value> all = new LinkedHashMap<>(SEEN.facts());
    all.putAll(State.indexed(SEEN.instance().constants()));
    assertThat(
            pipeline.facts(
                Observation.of(SEEN.instance().withConstants(State.empty()), State.of(all))))
        .isEqualTo(pipeline.facts(SEEN))
        .containsKey(Grounding.of("red@to", "c"));
  }
}
