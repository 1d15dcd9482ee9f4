package io.relata.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GymNamesTest {
  private static final BaseModel MODEL =
      ModelJson.read(
          JsonText.parse(
              """
              {"formatVersion": 1, "types": ["pump"], "enums": {"level": ["@low", "@high"]}, "predicates": [
                {"name": "set-to", "parameters": ["pump", "level"]}, {"name": "odd___name"},
                {"name": "mood", "range": "level"}, {"name": "count", "range": "int"},
                {"name": "start", "parameters": ["pump"], "role": "action"}]}
              """,
              "the model"));

  private static State read(String json) {
    return FactsJson.readState(JsonText.parse(json, "the facts"), MODEL);
  }

  @Test
  void theirNamesAndValuesReadLikeOurs() {
    assertThat(
            read(
                "{\"set-to___p_1__low\": 1, \"odd___name\": 0.0, \"mood\": \"high\", \"count\":"
                    + " null}"))
        .isEqualTo(
            read("{\"set-to(p_1,@low)\": true, \"odd___name\": false, \"mood\": \"@high\"}"));
  }

  @Test
  void whatFitsNeitherIsRefused() {
    assertThatThrownBy(() -> read("{\"odd___name\": 2}"))
        .hasMessageContaining("2 is not a value of bool");
    assertThatThrownBy(() -> read("{\"set-too___p__low\": 1}"))
        .hasMessageContaining("did you mean 'set-to'");
    assertThatThrownBy(() -> read("{\"set-to___p__low\": 1, \"set-to(p,@low)\": 1}"))
        .hasMessageContaining("twice");
  }

  @Test
  void legalActionsAreListedInOneCall() {
    Observation observation =
        Observation.of(
            BaseGroundedModel.builder(MODEL).objects("pump", "p", "q").build(), State.empty());
    Observation limited = observation.withOnlyLegal(List.of(Grounding.of("start", "q")));
    assertThat(
            Stream.of(Action.noop(), Action.of("start", "p"), Action.of("start", "q"))
                .map(limited::allows))
        .containsExactly(true, false, true);
    assertThatThrownBy(() -> observation.withOnlyLegal(List.of(Grounding.of("start", "r"))))
        .isInstanceOf(BadInputException.class);
  }
}
