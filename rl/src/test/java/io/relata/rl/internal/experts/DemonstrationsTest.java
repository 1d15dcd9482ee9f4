package io.relata.rl.internal.experts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.math.Stats;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DemonstrationsTest {
  private static final BaseModel MODEL = BaseModel.builder().action("go").build();
  private static final Action GO = Action.of("go");
  private static final OpenLoopPlan PLAN = new OpenLoopPlan(List.of(GO, GO, GO, GO), 1, 4);

  private final Demonstrations demonstrations =
      new Demonstrations(MODEL, (task, plan) -> Optional.empty());

  /** The share of a task's episodes in which this step is demonstrated. */
  private double shareAt(int task, int step) {
    Observation blank = Observation.of(BaseGroundedModel.builder(MODEL).build(), State.empty());
    RunningEpisode episode =
        new RunningEpisode(
            new Environment() {
              @Override
              public Observation reset(long seed) {
                return blank;
              }

              @Override
              public Step step(Action action) {
                return Step.of(blank, 0);
              }
            },
            0,
            RunningEpisode.Keeps.NOTHING);
    IntStream.range(0, step).forEach(before -> episode.step(GO));
    return IntStream.range(0, 2000)
            .filter(
                seed ->
                    demonstrations
                        .label(task, seed, episode, 0)
                        .equals(Optional.of(ExpertLabel.of(GO))))
            .count()
        / 2000.0;
  }

  @Test
  void halfOfItsTasksEpisodesFollowAPlanPartOfTheWay() {
    demonstrations.add(0, PLAN);
    assertThat(shareAt(0, 0)).isCloseTo(0.5, within(0.04));
    assertThat(shareAt(0, 3)).isCloseTo(0.125, within(0.04));
    assertThat(shareAt(1, 0)).isZero();

    demonstrations.followAlways(true);
    assertThat(shareAt(0, 3)).isOne();
  }

  @Test
  void aPlanIsFollowedOnlyWhileItIsAheadOfThePolicy() {
    demonstrations.offer(0, PLAN, Stats.of(1, 1));
    assertThat(demonstrations.has(0)).isFalse();

    demonstrations.offer(0, PLAN, Stats.of(0, 0));
    demonstrations.compareWith(0, Stats.of(0.9, 1.05));
    assertThat(shareAt(0, 0)).isZero();

    demonstrations.compareWith(0, Stats.of(0, 0.1));
    assertThat(demonstrations.inUse()).isOne();
  }
}
