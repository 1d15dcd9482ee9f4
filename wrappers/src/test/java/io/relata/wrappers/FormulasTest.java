package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.data.FactorGraph;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulasTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("town")
          .enumType("weather", "@dry", "@wet")
          .constant("ROAD", Range.BOOL, "town", "town")
          .constant("RAIL", Range.BOOL, "town", "town")
          .constant("SIZE", Range.REAL, "town")
          .real("stock", "town")
          .bool("open", "town")
          .state("sky", new Range("weather"), "town")
          .state("capital", new Range("town"))
          .action("ship", Range.REAL, Value.of(0.0), "town")
          .build();

  private static BaseGroundedModel towns(int count, Map<Grounding, Value> constants) {
    return BaseGroundedModel.builder(MODEL)
        .objects("town", IntStream.range(0, count).mapToObj(i -> "t" + i).toList())
        .constants(State.of(constants))
        .build();
  }

  /** Roads lead from t0 to t1 and t2, and from t1 to t2; a railway from t0 to t1 and t2 to t0. */
  private static Observation three(double... stocks) {
    Map<Grounding, Value> constants = new HashMap<>();
    List.of("ROAD(t0,t1)", "ROAD(t0,t2)", "ROAD(t1,t2)", "RAIL(t0,t1)", "RAIL(t2,t0)")
        .forEach(link -> constants.put(Grounding.parse(link), Value.TRUE));
    Map<Grounding, Value> facts = new HashMap<>();
    for (int i = 0; i < 3; i++) {
      constants.put(Grounding.of("SIZE", "t" + i), Value.of(10.0 * (i + 1)));
      facts.put(Grounding.of("stock", "t" + i), Value.of(stocks[i]));
      facts.put(Grounding.of("sky", "t" + i), Value.of(i == 1 ? "@wet" : "@dry"));
    }
    facts.put(Grounding.of("open", "t2"), Value.TRUE);
    facts.put(Grounding.of("capital"), Value.of("t1"));
    return Observation.of(towns(3, constants), State.of(facts));
  }

  private static String derived(Observation observation, String... definitions) {
    String asWritten = text(DerivedFacts.of(MODEL, List.of(definitions)).in(observation));
    assertThat(
            text(
                GraphPipeline.of(
                        MODEL, GraphPipeline.plainFilters(), Derivation.PLAIN, List.of(definitions))
                    .facts(observation)))
        .as("ground")
        .isEqualTo(asWritten);
    return asWritten;
  }

  private static String text(State facts) {
    return facts.entrySet().stream()
        .filter(fact -> fact.getKey().predicate().equals("f"))
        .map(fact -> fact.getKey() + "=" + (float) fact.getValue().asDouble())
        .sorted()
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f(?a:town) = sum[?b:town, product[ROAD(?a, ?b), stock(?b)]]               | f(t0)=6.0 f(t1)=4.0
          f(?a:town) = sum[?b:town, product[or[ROAD(?a, ?b), RAIL(?a, ?b)], stock(?b)]] | f(t0)=6.0 f(t1)=4.0 f(t2)=1.0
          f(?a:town) = and[?b:town, or[not[ROAD(?a, ?b)], open(?b)]]                | f(t1)=1.0 f(t2)=1.0
          f(?a:town) = product[?b:town, if[ROAD(?b, ?a), stock(?b), 1]]             | f(t0)=1.0 f(t1)=1.0 f(t2)=2.0
          f(?a:town) = or[?b:town, ?c:town, and[ROAD(?a, ?b), ROAD(?b, ?c), open(?c)]] | f(t0)=1.0
          f() = or[?a:town, ?b:town, and[0.5, less[stock(?a), stock(?b)]]]          | f=0.875
          f(?a:town, ?b:town) = product[RAIL(?a, ?b), difference[stock(?a), SIZE(?b)]] | f(t0,t1)=-19.0 f(t2,t0)=-6.0
          f(?a:town) = equal[sky(?a), @wet]                                         | f(t1)=1.0
          f() = sum[stock(capital), stock($t2), stock($elsewhere)]                  | f=6.0
          f() = max[?a:town, ratio[stock(?a), SIZE(?a)]]                            | f=0.13333334
          f(?a:town) = ratio[1, open(?a)]                                           | f(t2)=1.0
          f(?a:town) = if[0.25, stock(?a), 0]                                       | f(t0)=0.25 f(t1)=0.5 f(t2)=1.0
          f(?a:town) = sum[SIZE(?a), max[0, max[?b:town, product[ROAD(?a, ?b), f(?b)]]]] | f(t0)=60.0 f(t1)=50.0 f(t2)=30.0
          """)
  void aFormulaGivesItsFacts(String definition, String facts) {
    assertThat(derived(three(1, 2, 4), definition)).isEqualTo(facts);
  }

  @Test
  void aFormulaReadsEarlierDefinitionsOfEitherKind() {
    assertThat(
            derived(
                three(1, 2, 4),
                "feeds = some(ROAD, open)",
                "half(?a:town) = ratio[SIZE(?a), 2]",
                "spare(?a:town) = difference[half(?a), stock(?a)]",
                "f() = sum[?a:town, product[feeds(?a), spare(?a)]]"))
        .isEqualTo("f=12.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f(?a) = 1                                | expected a variable such as ?x:type
          f(?a:tonw) = 1                           | tonw
          f(?a:town) = stock(?b)                   | ?b
          f(?a:town) = sum[?a:town, stock(?a)]     | ?a is declared already
          f(?a:weather) = stock(?a)                | stock(?a) does not fit
          f(?a:town) = ROAD(?a)                    | ROAD(?a) does not fit
          f(?a:town) = equal[sky(?a), @wte]        | @wte
          f(?a:town) = less[stock(?a)]             | less takes 2 operand(s) here, but got 1
          f(?a:town) = sqrt[stock(?a)]             | sqrt
          f(?a:town) = abs[stock(?a)               | ends too soon
          f(?a:town) = stock(?a) 1                 | '1' follows the end
          f(?a:town) = sum[stock(?a), f(?a)]       | only a definition over constants may read itself
          """)
  void aWrongFormulaIsRefusedWithItsCause(String definition, String cause) {
    assertThatThrownBy(() -> DerivedFacts.of(MODEL, List.of(definition)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("derived fact '" + definition + "'")
        .satisfies(e -> assertThat(e.getMessage().replace(definition, "")).contains(cause));
  }

  @Test
  void aFormulaReadsTheStepBeforeUnlessTheObjectsHaveChanged() {
    GraphPipeline pipeline =
        GraphPipeline.of(
            MODEL,
            GraphPipeline.plainFilters(),
            Derivation.TWINS,
            List.of(
                "f() = sum[?a:town, before:g(?a)]", "g(?a:town) = sum[stock(?a), before:g(?a)]"));
    FactTable last = null;
    List<Double> values = new ArrayList<>();
    for (Observation observation :
        List.of(
            three(1, 2, 4),
            three(10, 0, 0),
            three(0, 0, 0),
            Observation.of(towns(4, Map.of()), State.empty()))) {
      last = pipeline.remembered(pipeline.graph(observation, last));
      FactTable facts = last;
      values.add(
          IntStream.range(0, facts.size())
              .filter(row -> facts.grounding(row).predicate().equals("f"))
              .mapToDouble(facts::number)
              .sum());
    }

    assertThat(values).containsExactly(0.0, 7.0, 17.0, 0.0);
  }

  @Test
  void aSumAlongARelationVisitsOnlyItsFacts() {
    int count = 100_000;
    Map<Grounding, Value> roads = new HashMap<>();
    IntStream.range(0, count)
        .forEach(i -> roads.put(Grounding.of("ROAD", "t" + i, "t" + (i + 1) % count), Value.TRUE));
    Observation ring =
        Observation.of(
            towns(count, roads), State.of(Map.of(Grounding.of("open", "t0"), Value.TRUE)));

    // Over all triples, this would never end.
    assertThat(
            derived(
                ring,
                "f(?a:town) = sum[?b:town, ?c:town, and[open(?c), ROAD(?b, ?c), ROAD(?a, ?b)]]"))
        .isEqualTo("f(t99998)=1.0");
  }

  @Test
  void aFormulaThatIsTooLargeToGroundIsRunAsItIsWritten() {
    Observation many =
        Observation.of(
            towns(400, Map.of()), State.of(Map.of(Grounding.of("open", "t7"), Value.TRUE)));

    assertThat(
            derived(
                many, "f() = sum[?a:town, ?b:town, ?c:town, and[open(?a), open(?b), open(?c)]]"))
        .isEqualTo("f=1.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f(?a:town, ?b:town) = power[sum[power[difference[g(?a), SIZE(?b)], 2], exp[stock(?b)]],"
            + " 0.5]",
        "f() = product[?a:town, sum[sin[stock(?a)], cos[g(?a)], ln[stock(?a)]]]",
        "f(?a:town) = min[?b:town, if[ratio[1, stock(?b)], abs[g(?a)], not[stock(?b)]]]",
        "f(?a:town) = or[ratio[1, g(?a)], max[stock(?a), power[1.1, stock(capital)]]]"
      })
  void gradientsGoBackToTheFactsThatAFormulaReads(String definition) {
    GraphPipeline pipeline =
        GraphPipeline.of(
            MODEL,
            GraphPipeline.plainFilters(),
            Derivation.TUPLES,
            List.of("g(?a:town) = product[stock(?a), stock(?a)]", definition));
    double[] stocks = {1.5, 2, 4};
    FactorGraph graph = pipeline.graph(three(stocks));
    List<Grounding> facts = new ArrayList<>();
    graph
        .tables()
        .forEach(
            table ->
                IntStream.range(0, table.size()).forEach(row -> facts.add(table.grounding(row))));
    double[] gradients =
        facts.stream().mapToDouble(fact -> fact.predicate().equals("f") ? 1 : 0).toArray();
    ToDoubleFunction<double[]> total =
        at ->
            pipeline.facts(three(at)).entrySet().stream()
                .filter(fact -> fact.getKey().predicate().equals("f"))
                .mapToDouble(fact -> fact.getValue().asDouble())
                .sum();

    pipeline.carryBack(graph, gradients);

    for (int i = 0; i < stocks.length; i++) {
      double[] moved = stocks.clone();
      moved[i] += 1e-7;
      assertThat(gradients[facts.indexOf(Grounding.of("stock", "t" + i))])
          .isCloseTo(
              (total.applyAsDouble(moved) - total.applyAsDouble(stocks)) / 1e-7, within(1e-4));
    }
  }
}
