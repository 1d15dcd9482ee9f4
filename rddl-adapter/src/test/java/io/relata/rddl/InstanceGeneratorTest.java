package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Grounding;
import io.relata.model.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstanceGeneratorTest {
  private static final RddlDomain ROAD =
      RddlDomain.parse(
          "road.rddl",
          """
          domain road {
            types { cell : object; driver : object; };
            pvariables {
              NEXT(cell, cell) : { non-fluent, bool, default = false };
              HOME(cell) : { non-fluent, bool, default = false };
              GRIP(cell) : { non-fluent, real, default = 0.5 };
              SLIP(cell) : { non-fluent, real, default = 0.5 };
              at(cell) : { state-fluent, bool, default = false };
              drive(driver) : { action-fluent, bool, default = false };
            };
            cpfs {
              at'(?c) = if (exists_{?d : driver} drive(?d))
                then (at(?c) ^ HOME(?c)) | exists_{?b : cell} [at(?b) ^ NEXT(?b, ?c)]
                else at(?c);
            };
            reward = sum_{?c : cell} [at(?c) * Bernoulli(GRIP(?c) + SLIP(?c) - 0.5)];
          }
          """);
  private static final InstanceGenerator GENERATOR =
      InstanceGenerator.like(List.of(road(3), road(4), road(5)));

  private static RddlInstance road(int cells) {
    return ROAD.parseInstance("road" + cells, roadText(cells));
  }

  private static String roadText(int cells) {
    return """
    instance road { domain = road; objects { cell : {%s}; driver : {d}; };
      non-fluents { %s HOME(c%d); }; init-state { at(c1); }; horizon = 20; discount = 1.0; }
    """
        .formatted(
            IntStream.rangeClosed(1, cells)
                .mapToObj(i -> "c" + i)
                .collect(Collectors.joining(", ")),
            IntStream.range(1, cells)
                .mapToObj(
                    i ->
                        "NEXT(c%1$d, c%2$d); GRIP(c%1$d) = 0.%1$d; SLIP(c%1$d) = 0.%3$d;"
                            .formatted(i, i + 1, 10 - i))
                .collect(Collectors.joining(" ")),
            cells);
  }

  private static List<Grounding> facts(RddlInstance instance, String predicate) {
    return instance.constants().entrySet().stream()
        .filter(
            fact ->
                fact.getKey().predicate().equals(predicate) && fact.getValue().equals(Value.TRUE))
        .map(Map.Entry::getKey)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void aLargerInstanceKeepsWhatTheGivenOnesHaveInCommon(long seed) {
    RddlInstance made = GENERATOR.generate(seed, 2.5).orElseThrow().instance();
    List<String> cells = made.groundedModel().objects("cell");
    List<Grounding> links = facts(made, "NEXT");

    assertThat(cells).hasSizeBetween(13, 15);
    assertThat(made.groundedModel().objects("driver")).hasSize(1);
    assertThat(made.newSimulator(Constraints.ENFORCE).state()).hasSize(1);
    assertThat(links).hasSize(cells.size() - 1);
    assertThat(links).map(link -> link.arguments().get(1)).doesNotHaveDuplicates();
    assertThat(links)
        .map(link -> link.arguments().get(0))
        .doesNotHaveDuplicates()
        .doesNotContain(facts(made, "HOME").get(0).arguments().get(0));
    for (String cell : cells) {
      double grip = made.constants().get(Grounding.of("GRIP", cell)).asDouble();
      assertThat(grip).isBetween(0.1, 0.5);
      assertThat(grip + made.constants().get(Grounding.of("SLIP", cell)).asDouble())
          .isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void aConstantThatIsSetAlikeEverywhereVariesAndAChanceStaysOne() {
    InstanceGenerator generator =
        InstanceGenerator.like(
            List.of(
                ROAD.parseInstance(
                    "road",
                    roadText(3)
                        .replaceAll("SLIP\\S+ = [\\d.]+;", "")
                        .replaceAll("= 0\\.\\d", "= 0.9"))));

    assertThat(
            LongStream.range(0, 20)
                .mapToObj(seed -> generator.generate(seed, 1.5).orElseThrow().instance())
                .map(
                    made ->
                        made.constants()
                            .get(Grounding.of("GRIP", made.groundedModel().objects("cell").get(0)))
                            .asDouble()))
        .allMatch(grip -> grip > 0.6 && grip < 1)
        .anyMatch(grip -> grip < 0.88)
        .anyMatch(grip -> grip > 0.93);
  }

  private static InstanceGenerator likeTheFirstThree(String name) {
    Path folder = Path.of("../test/suites/domains", name);
    RddlDomain domain = RddlDomain.load(folder.resolve("domain.rddl"));
    return InstanceGenerator.like(
        Stream.of(1, 2, 3)
            .map(i -> domain.instance(folder.resolve("instance" + i + ".rddl")))
            .toList());
  }

  private static List<RddlInstance> twelve(String name) {
    InstanceGenerator generator = likeTheFirstThree(name);
    return LongStream.range(0, 12)
        .mapToObj(seed -> generator.generate(seed, 3).orElseThrow().instance())
        .toList();
  }

  private static int count(RddlInstance instance, String type) {
    return instance.groundedModel().objects(type).size();
  }

  @Test
  void aGridOfTwoChainsStaysWholeAndWhatStartsTogetherMovesTogether() {
    List<RddlInstance> made = twelve("assay");

    assertThat(made)
        .allSatisfy(
            one -> {
              assertThat(facts(one, "BELOW")).hasSize(count(one, "row") - 1);
              assertThat(facts(one, "RIGHT")).hasSize(count(one, "column") - 1);
              assertThat(one.newSimulator(Constraints.ENFORCE).state().keySet())
                  .map(Grounding::arguments)
                  .containsExactly(facts(one, "CAMP").get(0).arguments());
            })
        .anyMatch(one -> count(one, "row") > 3 && count(one, "column") > 3);
    assertThat(made.stream().map(one -> facts(one, "CAMP")).distinct()).hasSizeGreaterThan(4);
  }

  @Test
  void someLargerMapsStayAsSparseAsTheGivenOnes() {
    assertThat(twelve("courier"))
        .filteredOn(
            one -> count(one, "town") >= 16 && facts(one, "ROAD").size() <= 3 * count(one, "town"))
        .hasSizeGreaterThan(2);
  }

  @Test
  void aWholeNumberFollowsItsTrendToo() {
    RddlDomain domain =
        RddlDomain.parse(
            "ladder.rddl",
            """
            domain ladder {
              types { rung : object; };
              pvariables {
                NEXT(rung, rung) : { non-fluent, bool, default = false };
                PAY(rung) : { non-fluent, int, default = 0 };
                grip(rung) : { action-fluent, bool, default = false };
                held(rung) : { state-fluent, bool, default = false };
              };
              cpfs { held'(?r) = grip(?r); };
              reward = sum_{?r : rung} [PAY(?r) * held(?r)];
            }
            """);
    RddlInstance given =
        domain.parseInstance(
            "five",
            """
            instance five { domain = ladder; objects { rung : {a, b, c, d, e}; };
              non-fluents { NEXT(a, b); NEXT(b, c); NEXT(c, d); NEXT(d, e);
                PAY(a) = 10; PAY(b) = 20; PAY(c) = 31; PAY(d) = 40; PAY(e) = 50; };
              horizon = 5; discount = 1.0; }
            """);

    RddlInstance made =
        InstanceGenerator.like(List.of(given)).generate(0, 2).orElseThrow().instance();

    assertThat(
            made.groundedModel().objects("rung").stream()
                .mapToDouble(rung -> made.constants().get(Grounding.of("PAY", rung)).asDouble())
                .max()
                .orElseThrow())
        .isCloseTo(100, within(5.0));
  }

  @Test
  void aGridGrowsByWholeRows() {
    InstanceGenerator generator = likeTheFirstThree("moss");
    assertThat(
            LongStream.range(0, 8)
                .mapToObj(seed -> generator.generate(seed, 2).orElseThrow().instance()))
        .filteredOn(
            made -> {
              int rows = made.groundedModel().objects("row").size();
              int columns = made.groundedModel().objects("column").size();
              // Each cell is beside up to eight.
              return facts(made, "BESIDE").size()
                  == (3 * rows - 2) * (3 * columns - 2) - rows * columns;
            })
        .hasSizeGreaterThan(5);
  }

  @Test
  void theSeedDecidesTheText() {
    Function<Long, String> text = seed -> GENERATOR.generate(seed, 2).orElseThrow().text();

    assertThat(text.apply(7L))
        .isEqualTo(text.apply(7L))
        .isNotEqualTo(text.apply(8L).replace("made_up_8", "made_up_7"));
  }

  @Test
  void aNumberThatGrowsAlongAChainGoesOnGrowing() {
    InstanceGenerator generator =
        InstanceGenerator.like(
            Stream.of(3, 4, 5)
                .map(
                    cells ->
                        ROAD.parseInstance(
                            "road", roadText(cells).replaceAll("SLIP\\S+ = [\\d.]+;", "")))
                .toList());
    RddlInstance made = generator.generate(0, 1.8).orElseThrow().instance();
    ToDoubleFunction<String> grip =
        cell -> made.constants().get(Grounding.of("GRIP", cell)).asDouble();

    assertThat(facts(made, "NEXT"))
        .hasSizeGreaterThan(7)
        .map(Grounding::arguments)
        .filteredOn(link -> !facts(made, "HOME").get(0).arguments().contains(link.get(1)))
        .allSatisfy(
            link ->
                assertThat(grip.applyAsDouble(link.get(1)) - grip.applyAsDouble(link.get(0)))
                    .isCloseTo(0.1, within(1e-6)));
  }
}
