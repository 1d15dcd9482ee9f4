package io.relata.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FactsTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("person")
          .type("city")
          .enumType("mood", "glad", "sad")
          .real("Age", "person")
          .integer("Children", "person")
          .bool("Friends", "person", "person")
          .bool("Raining")
          .state("Feels", new Range("mood"), "person")
          .state("Home", new Range("city"), "person")
          .action("invite", "person")
          .action("move", "person", "city")
          .build();
  private static final BaseGroundedModel TOWN =
      BaseGroundedModel.builder(MODEL)
          .objects("person", "Anna", "Beate")
          .objects("city", "Ulm", "Rom")
          .build();

  @Test
  void indexedFactsReadLikeTheNamedOnes() {
    State state =
        State.builder()
            .set("Age", 25.5, "Anna")
            .set("Children", 2, "Beate")
            .add("Friends", "Anna", "Anna")
            .set("Raining", false)
            .set("Feels", Value.of("sad"), "Anna")
            .set("Home", Value.of("Rom"), "Beate")
            .build();
    assertThat(State.indexed(TOWN.index(state))).containsExactlyEntriesOf(state);
  }

  static Stream<Arguments> badFacts() {
    return Stream.of(
        Arguments.of(State.builder().set("Aeg", 1, "Anna"), "Aeg(Anna): unknown predicate 'Aeg'"),
        Arguments.of(State.builder().add("Freinds", "Anna", "Anna"), "did you mean 'Friends'?"),
        Arguments.of(
            State.builder().add("Friends", "Anna"), "Friends(Anna): wrong number of arguments"),
        Arguments.of(
            State.builder().set("Age", 1, "Ulm"), "Age(Ulm): 'Ulm' has type city, not person"),
        Arguments.of(
            State.builder().set("Age", 1, "Ana"),
            "unknown object 'Ana' of type person; did you mean 'Anna'?"),
        Arguments.of(State.builder().set("Age", Double.NaN, "Anna"), "Age(Anna): NaN"),
        Arguments.of(State.builder().add("Age", "Anna"), "Age(Anna): true is not a value of real"),
        Arguments.of(
            State.builder().set("Children", 1.5, "Anna"),
            "Children(Anna): 1.5 is not a value of int"),
        Arguments.of(
            State.builder().set("Feels", Value.of("Ulm"), "Anna"), "'Ulm' has type city, not mood"),
        Arguments.of(
            State.builder().add("invite", "Anna"), "only state and constant facts belong here"));
  }

  @ParameterizedTest
  @MethodSource("badFacts")
  void aBadFactIsRefusedByName(Facts.Builder<State> facts, String message) {
    assertThatThrownBy(() -> Observation.of(TOWN, facts.build()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anIndexedNanIsRefusedByNameToo() {
    assertThatThrownBy(
            () ->
                FactTable.builder(TOWN)
                    .add(MODEL.predicateIndex("Age"), Double.NaN, TOWN.objectIndex("Beate")))
        .hasMessageContaining("Age(Beate): NaN");
  }

  @Test
  void bareFactsDeclareTheObjectsThatTheyMention() {
    State facts =
        State.builder()
            .set("Friends", false, "Zoe", "Max")
            .set("Home", Value.of("Ulm"), "Max")
            .build();
    assertThat(Observation.of(MODEL, facts).instance().objects())
        .containsExactly("Ulm", "glad", "sad", "Zoe", "Max");
  }

  @Test
  void groundActionsRunThroughTheLastArgumentFastest() {
    assertThat(Action.indexed(TOWN.groundActions()).keySet())
        .map(Grounding::toString)
        .containsExactly(
            "invite(Anna)",
            "invite(Beate)",
            "move(Anna,Ulm)",
            "move(Anna,Rom)",
            "move(Beate,Ulm)",
            "move(Beate,Rom)");
  }

  @Test
  void modelsAreEqualWhateverTheOrderOfDeclaration() {
    BaseModel one = BaseModel.builder().type("a").type("b").bool("P", "a").bool("Q", "b").build();
    assertThat(BaseModel.builder().bool("Q", "b").bool("P", "a").type("b").type("a").build())
        .isEqualTo(one);
    assertThat(
            one.differenceFrom(
                BaseModel.builder().type("a").type("b").bool("P", "a").real("Q", "b").build()))
        .contains("predicate 'Q' is 'state Q(b): real', not 'state Q(b): bool'");
  }

  @Test
  void aPredicateOverAnUnknownTypeIsRefused() {
    assertThatThrownBy(() -> BaseModel.builder().type("person").bool("Tall", "persn").build())
        .hasMessage("predicate 'Tall': unknown type 'persn'; did you mean 'person'?");
  }
}
