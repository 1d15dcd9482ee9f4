package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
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
          inverse(not(at))             | x(b,r) x(c,r) x(d,r)
          all(at, not(red))            | x(r)
          c_not(c_primitive(red,0))    | x(a) x(c) x(d)
          n_count(c_not(c_primitive(red,0))) | x=4
          r_inverse(r_primitive(at,0,1))     | x(a,r)
          """)
  void eachOperationMeansWhatItSays(String expression, String expected) {
    List<String> definitions = List.of("x = " + expression);
    // One in DLPlan's syntax makes all number their objects in another way.
    assertThat(DerivedFacts.of(MODEL, List.of(definitions.get(0), "y = b_empty(c_top)")).in(SEEN))
        .isEqualTo(DerivedFacts.of(MODEL, definitions).in(SEEN));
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
          x = c_not(c_top)        | may be of any type
          x = c_primitive(rde,0)  | unknown predicate 'rde'
          """)
  void aBadDefinitionIsExplained(String definition, String message) {
    assertThatThrownBy(() -> DerivedFacts.of(MODEL, List.of(definition)))
        .hasMessageContaining(definition)
        .hasMessageContaining(message);
  }

  @Test
  void aStateHasItsOwnDerivedFactsWhateverCameBefore() {
    List<String> definitions =
        List.of(
            "s = some(E, red)",
            "a = all(closure(E), red)",
            "d = distance(E, s)",
            "n = not(some(at, a))");
    GraphPipeline pipeline =
        GraphPipeline.of(MODEL, GraphPipeline.plainFilters(), Derivation.PLAIN, definitions);
    Random random = new Random(1);
    for (int step = 0; step < 50; step++) {
      List<String> nodes = SEEN.instance().objects("n");
      Facts.Builder<State> state =
          State.builder().set("at", Value.of(nodes.get(random.nextInt(4))), "r");
      nodes.forEach(node -> state.set("red", random.nextBoolean(), node));
      Observation seen = Observation.of(SEEN.instance(), state.build());
      assertThat(Maps.filterKeys(pipeline.facts(seen), fact -> fact.predicate().matches("[sadn]")))
          .isEqualTo(Map.copyOf(DerivedFacts.of(MODEL, definitions).in(seen)));
    }
  }

  @Test
  void definitionsThatDoubleAgainAndAgainAreRefused() {
    List<String> definitions = new ArrayList<>(List.of("x0 = not(red)"));
    IntStream.range(0, 60)
        .forEach(i -> definitions.add("x%d = and(x%d, x%d)".formatted(i + 1, i, i)));
    assertThatThrownBy(() -> DerivedFacts.of(MODEL, definitions))
        .hasMessageContaining("over 10,000 parts");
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
