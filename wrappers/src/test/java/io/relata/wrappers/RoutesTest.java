package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.List;
import org.junit.jupiter.api.Test;

class RoutesTest {
  private static BaseModel.Builder towns() {
    return BaseModel.builder()
        .type("town")
        .type("van")
        .type("parcel")
        .constant("ROAD", Range.BOOL, "town", "town");
  }

  /** Each road is two letters, and goes from the first town to the second. */
  private static List<String> routes(
      BaseModel.Builder builder, String roads, Facts.Builder<State> facts) {
    BaseModel model = builder.build();
    Facts.Builder<State> constants = State.builder();
    Splitter.on(' ')
        .split(roads)
        .forEach(road -> constants.add("ROAD", road.substring(0, 1), road.substring(1)));
    BaseGroundedModel instance =
        BaseGroundedModel.builder(model)
            .objects("town", "a", "b", "c", "d", "e")
            .objects("van", "v", "w")
            .objects("parcel", "p", "q")
            .constants(constants.build())
            .build();
    return GraphPipeline.of(model, GraphPipeline.plainFilters(), Derivation.ROUTES)
        .facts(Observation.of(instance, facts.build()))
        .entrySet()
        .stream()
        .map(Object::toString)
        .filter(fact -> fact.contains(":ROAD:"))
        .toList();
  }

  @Test
  void eachFirstStepOfAShortestWayIsLinkedToTheGoal() {
    assertThat(
            routes(
                towns().bool("at", "van", "town").constant("TO", Range.BOOL, "parcel", "town"),
                "ab ac bd cd de",
                State.builder().add("at", "v", "a").add("TO", "p", "d").add("TO", "q", "b")))
        .containsExactlyInAnyOrder(
            "at#1@along:ROAD:TO#1(b,v,p)=0.5",
            "at#1@along:ROAD:TO#1(c,v,p)=0.5",
            "at#1@along:ROAD:TO#1(b,v,q)=1.0");
  }

  @Test
  void aWayGoesAgainstTheLinksOnlyWhereNoneGoesAlongThem() {
    BaseModel.Builder model =
        towns().bool("at", "town").constant("TO", Range.BOOL, "parcel", "town");
    Facts.Builder<State> facts = State.builder().add("at", "a").add("TO", "p", "e");

    assertThat(routes(model, "ab bc cd de ea", facts))
        .containsExactly("at#0@along:ROAD:TO#1(b,p)=0.25");
    assertThat(routes(model, "ab bc cd ea", facts))
        .containsExactly("at#0@against:ROAD:TO#1(e,p)=1.0");
    assertThat(routes(model, "ab bc cd", facts)).isEmpty();
  }

  @Test
  void onlyWhatIsInOnePlaceHasRoutesAndTheyLeadToTheNearestGoal() {
    assertThat(
            routes(
                towns().bool("at", "town").bool("needs", "parcel", "town").bool("dirty", "town"),
                "ab bc cd de",
                State.builder()
                    .add("at", "c")
                    .add("needs", "p", "a")
                    .add("needs", "p", "d")
                    .add("dirty", "b")
                    .add("dirty", "e")))
        .containsExactly("at#0@along:ROAD:needs#1(d,p)=1.0");
  }

  @Test
  void thingsOfOneTypeGoToTheirOwnGoalsAndAPlaceMayBeAValue() {
    assertThat(
            routes(
                towns()
                    .state("in", new Range("town"), "parcel")
                    .constant("TO", Range.BOOL, "parcel", "town"),
                "ab bc cd de",
                State.builder()
                    .set("in", Value.of("a"), "p")
                    .set("in", Value.of("e"), "q")
                    .add("TO", "p", "c")
                    .add("TO", "q", "e")))
        .containsExactly("in#1@along:ROAD:TO#1(b,p)=0.5");
  }
}
