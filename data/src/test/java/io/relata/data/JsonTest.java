package io.relata.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("room")
          .enumType("mode", "@on", "@off")
          .real("heat", "room")
          .integer("count")
          .bool("lit", "room")
          .state("set", new Range("mode"))
          .constant("SIZE", Range.INT, "room")
          .action("open", "room")
          .action("turn", Range.REAL, Value.of(0.5))
          .build();

  private static JsonNode reread(JsonNode json) {
    return JsonText.parse(json.toString(), "test");
  }

  @Test
  void aModelSurvives() {
    assertThat(ModelJson.read(reread(ModelJson.write(MODEL)))).isEqualTo(MODEL);
  }

  @Test
  void aLaterFormatIsRefused() {
    assertThatThrownBy(() -> ModelJson.read(ModelJson.write(MODEL).put("formatVersion", 99)))
        .hasMessageContaining("format version 99");
  }

  @Test
  void factsHaveTheContractsForm() {
    State state =
        State.builder()
            .set("heat", Double.POSITIVE_INFINITY, "a,b")
            .set("count", Long.MAX_VALUE)
            .add("lit", "r")
            .set("set", Value.of("@on"))
            .build();
    assertThat(FactsJson.write(state))
        .hasToString(
            "{\"heat(\\\"a,b\\\")\":\"Infinity\",\"count\":9223372036854775807,\"lit(r)\":true,\"set\":\"@on\"}");
    assertThat(FactsJson.readState(reread(FactsJson.write(state)), MODEL)).isEqualTo(state);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"heat(r)": "NaN"}               | heat(r): NaN is not a value of real
          {"count": 1.5}                   | count: 1.5 is not a value of int
          {"lid(r)": true}                 | lid(r): unknown predicate 'lid'; did you mean 'lit'?
          {"lit(r)": true, "lit( r)": false} | lit(r) is given twice
          [1]                              | expected an object
          {"count": 1                      | test:1:12: not valid JSON
          """)
  void badFactsAreRefusedByName(String json, String message) {
    assertThatThrownBy(() -> FactsJson.readState(JsonText.parse(json, "test"), MODEL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anEpisodeSurvivesEvenWhereObjectsAppear() {
    BaseGroundedModel small =
        BaseGroundedModel.builder(MODEL)
            .objects("room", "a")
            .constants(State.builder().set("SIZE", 3, "a").build())
            .build();
    BaseGroundedModel large = BaseGroundedModel.builder(MODEL).objects("room", "a", "b").build();
    Episode episode =
        new Episode(
            Observation.of(small, State.empty()).withStepsLeft(5),
            List.of(Action.of("open", "a"), Action.noop()),
            List.of(
                Step.of(Observation.of(small, State.builder().add("lit", "a").build()), 1.5),
                Step.truncated(
                    Observation.of(large, State.builder().add("lit", "b").build()), -4, "bored")));

    Episode read = EpisodeJson.read(reread(EpisodeJson.write(episode)), MODEL);

    assertThat(read.actions()).isEqualTo(episode.actions());
    assertThat(read.totalReward()).isEqualTo(-2.5);
    assertThat(read.initial().stepsLeft()).hasValue(5);
    assertThat(read.initial().instance().constants().value(0)).isEqualTo(Value.of(3));
    assertThat(read.steps().get(1).reason()).isEqualTo("bored");
    assertThat(read.steps().get(1).observation().instance().objects("room"))
        .containsExactly("a", "b");
    assertThat(EpisodeJson.write(read)).isEqualTo(EpisodeJson.write(episode));
  }

  @Test
  void constantsThatALineLeavesOutHaveTheirDefaults() {
    BaseModel declared =
        BaseModel.builder()
            .type("box")
            .constant("Weight", Range.REAL, "box")
            .constantDefault("Weight", Value.of(2))
            .build();
    BaseModel model = ModelJson.read(ModelJson.write(declared));
    Observation read =
        ObservationJson.read(
            JsonText.parse(
                """
                {"objects": {"a": "box", "b": "box"}, "facts": {"Weight(a)": 5}}\
                """,
                "a line"),
            model,
            null);

    assertThat(State.indexed(read.instance().constants()))
        .isEqualTo(State.builder().set("Weight", 5.0, "a").set("Weight", 2.0, "b").build());
  }
}
