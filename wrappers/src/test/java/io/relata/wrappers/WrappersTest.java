package io.relata.wrappers;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WrappersTest {
  private static final BaseModel MODEL =
      BaseModel.builder().type("host").integer("load", "host").action("wait").build();

  /**
   * Each step is a list such as "a=1 b", in which b exists but is not reported. Rewards count up.
   */
  private static Environment playing(String... script) {
    return new Environment() {
      private int step;

      @Override
      public Observation reset(long seed) {
        step = 0;
        return observe();
      }

      @Override
      public Step step(Action action) {
        step++;
        return Step.of(observe(), step).withObjectRewards(Map.of("a", step / 2.0));
      }

      private Observation observe() {
        BaseGroundedModel.Builder instance = BaseGroundedModel.builder(MODEL);
        Facts.Builder<State> facts = State.builder();
        for (String word : script[step].split(" ")) {
          instance.objects("host", word.substring(0, 1));
          if (word.length() > 1) {
            facts.set("load", Long.parseLong(word.substring(2)), word.substring(0, 1));
          }
        }
        return Observation.of(instance.build(), facts.build())
            .withStepsLeft(script.length - 1 - step);
      }
    };
  }

  /** The second episode's observations, so that anything left from the first would show. */
  private static List<String> seen(Environment environment) {
    List<String> seen = new ArrayList<>();
    for (int episode = 0; episode < 2; episode++) {
      seen = new ArrayList<>(List.of(environment.reset(0).toString()));
      Step step;
      do {
        step = environment.step(Action.noop());
        seen.add(step.observation() + " " + step.reward());
      } while (!step.isLast());
    }
    return seen;
  }

  @Test
  void aStackShowsEarlierFactsOfObjectsThatStillExist() {
    assertThat(seen(Wrappers.stack(playing("a=1 b=5", "a=2", "a=3"), 2)))
        .containsExactly(
            "{load(a)=1, load(b)=5}",
            "{load(a)=2, load@1(a)=1} 1.0",
            "{load(a)=3, load@1(a)=2} 2.0");
    assertThat(Wrappers.modelOf(Wrappers.stack(playing("a"), 3)).predicates())
        .map(Predicate::name)
        .containsExactly("load", "load@1", "load@2", "wait");
  }

  @Test
  void theLastKnownValueComesWithItsAge() {
    assertThat(seen(Wrappers.keepLastKnown(Wrappers.stampAge(playing("a", "a=1", "a", "a=2")))))
        .containsExactly(
            "{}",
            "{load(a)=1, load@age(a)=0} 1.0",
            "{load(a)=1, load@age(a)=1} 2.0",
            "{load(a)=2, load@age(a)=0} 3.0");
  }

  @Test
  void skippedStepsAddUpTheirRewards() {
    assertThat(
            seen(
                Wrappers.skipUnchanged(
                    playing("a=1", "a=1", "a=2", "a=2", "a=2", "a=2", "a=2"), 2)))
        .containsExactly("{load(a)=1}", "{load(a)=2} 3.0", "{load(a)=2} 12.0", "{load(a)=2} 6.0");
  }

  @Test
  void anObjectsRewardsAreScaledAndAddedUpLikeTheWhole() {
    Environment wrapped =
        Wrappers.limitTime(
            Wrappers.scaleRewards(
                Wrappers.skipUnchanged(playing("a=1", "a=1", "a=2", "a=3"), 2), 10),
            1);
    wrapped.reset(0);
    assertThat(wrapped.step(Action.noop()).objectRewards()).isEqualTo(Map.of("a", 15.0));
  }

  @Test
  void statisticsSeeTheScaledRewardsAndTheTruncation() {
    List<EpisodeStatistics> episodes = new ArrayList<>();
    seen(
        Wrappers.recordStatistics(
            Wrappers.scaleRewards(Wrappers.limitTime(playing("a", "a", "a", "a"), 2), 10),
            episodes::add));
    assertThat(episodes)
        .isEqualTo(Collections.nCopies(2, new EpisodeStatistics(30, 2, Step.Status.TRUNCATED)));
  }
}
