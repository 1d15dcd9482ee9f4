package io.relata.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ListedLegalityTest {
  private static final BaseModel MODEL =
      BaseModel.builder().type("thing").action("join", "thing", "thing", "thing", "thing").build();
  private static final BaseGroundedModel THOUSAND =
      BaseGroundedModel.builder(MODEL)
          .objects("thing", IntStream.range(0, 1000).mapToObj(i -> "t" + i).toList())
          .build();
  private static final List<Grounding> OFFERED =
      List.of(
          Grounding.of("join", "t1", "t2", "t3", "t4"),
          Grounding.of("join", "t9", "t9", "t9", "t999"));

  private static Observation observe(UnaryOperator<Legality> change) {
    return Observation.of(THOUSAND, State.empty())
        .withLegality(
            change.apply(
                Legality.oneOf(
                    () -> OFFERED.stream().mapToLong(THOUSAND.actionRows()::row).toArray(),
                    action ->
                        action.size() == 1 && !action.holds("join", "t0", "t0", "t0", "t0"))));
  }

  private static Set<Grounding> drawn(Observation observation) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> Policy.random().act(observation, random))
        .limit(40)
        .map(action -> Iterables.getOnlyElement(action.keySet()))
        .collect(Collectors.toSet());
  }

  @Test
  void aPolicyChoosesAmongTheOfferedOfATrillion() {
    Observation observation = observe(same -> same);
    assertThat(observation.legality().masks(THOUSAND).openRows()).hasSize(2);
    assertThat(drawn(observation)).containsExactlyInAnyOrderElementsOf(OFFERED);
  }

  @Test
  void theTestDecidesWhatIsLegal() {
    Observation observation = observe(same -> same);
    assertThat(observation.allows(Action.of("join", "t5", "t5", "t5", "t5"))).isTrue();
    assertThat(observation.allows(Action.of("join", "t0", "t0", "t0", "t0"))).isFalse();
    assertThat(observation.allows(Action.noop())).isFalse();
  }

  @Test
  void exactlyOneOfSomeActionsLeavesNoOtherAndNoNoop() {
    Observation observation =
        Observation.of(THOUSAND, State.empty())
            .withLegality(Legality.unlimited())
            .withOneOf(OFFERED);
    assertThat(drawn(observation)).containsExactlyInAnyOrderElementsOf(OFFERED);
    assertThat(observation.allows(Action.of("join", "t1", "t2", "t3", "t4"))).isTrue();
    assertThat(observation.allows(Action.of("join", "t5", "t5", "t5", "t5"))).isFalse();
    assertThat(observation.allows(Action.noop())).isFalse();
    assertThat(observation.allows(Action.of(Maps.toMap(OFFERED, action -> Value.TRUE)))).isFalse();
  }

  @Test
  void whatWasIllegalIsNoneOfThem() {
    Observation first = Observation.of(THOUSAND, State.empty()).withOneOf(OFFERED.subList(0, 1));
    Observation constrained =
        Observation.of(THOUSAND, State.empty())
            .withLegality(
                Legality.oneAtATime().require(Constraint.is(OFFERED.get(1), Value.FALSE)));
    assertThat(drawn(first.withOneOf(OFFERED))).containsExactly(OFFERED.get(0));
    assertThat(drawn(constrained.withOneOf(OFFERED))).containsExactly(OFFERED.get(0));
  }

  @Test
  void aNumberCannotBeOneOfThem() {
    BaseModel pumps = BaseModel.builder().action("flow", Range.REAL, Value.of(0.0)).build();
    assertThatThrownBy(
            () -> Observation.of(pumps, State.empty()).withOneOf(List.of(Grounding.of("flow"))))
        .hasMessage("flow: withOneOf takes boolean actions that are false by default");
  }

  @Test
  void laterConstraintsHoldToo() {
    Observation observation =
        observe(legality -> legality.require(Constraint.is(OFFERED.get(0), Value.FALSE)));
    assertThat(drawn(observation)).containsExactly(OFFERED.get(1));
    assertThat(observation.allows(Action.of(Map.of(OFFERED.get(0), Value.TRUE)))).isFalse();
  }
}
