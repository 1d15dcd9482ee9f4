package io.relata.classical.internal.ranking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.relata.classical.Library;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.classical.internal.search.PlanPostOptimiser;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankingTest {
  private static Colours.Tally into(Map<Long, Integer> counts) {
    return (colour, change) ->
        counts.merge(colour, change, (one, other) -> one + other == 0 ? null : one + other);
  }

  @Test
  void coloursThatFollowChangesEqualFreshOnes() {
    MutableState world = new MutableState(Library.training().get(7).task());
    Map<Long, Integer> followed = new HashMap<>();
    Colours colours = new Colours(world, 3, List.of("belongs"), into(followed));
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < 200; step++) {
      List<GroundAction> choices = world.choices();
      IntStream.of(world.apply(choices.get(random.nextInt(choices.size()))).flips())
          .forEach(colours::touch);
      if (random.nextBoolean()) {
        colours.update();
        Map<Long, Integer> fresh = new HashMap<>();
        new Colours(world, 3, List.of("belongs"), into(fresh));
        assertThat(followed).isEqualTo(fresh);
      }
    }
  }

  @Test
  void theColoursAreThoseThatStoredRankingsHave() {
    Map<Long, Integer> counts = new HashMap<>();
    new Colours(
        new MutableState(Library.training().get(1).task()), 2, List.of("belongs"), into(counts));
    assertThat(counts.keySet().stream().mapToLong(colour -> colour).sum())
        .isEqualTo(-7815630156471855810L);
  }

  @Test
  void aRankingFromSmallPlansLeadsThroughALargerProblem() {
    List<Task> tasks = Library.training().stream().limit(8).map(PddlProblem::task).toList();
    RankingLearner learner = new RankingLearner(tasks, 2, 0);
    for (Task task : tasks) {
      MutableState world = new MutableState(task);
      List<GroundAction> plan = GreedySearch.solve(world, Deadline.never()).orElseThrow();
      world.restart();
      learner.add(task, PlanPostOptimiser.withShortcuts(world, plan, Deadline.never()));
    }
    AtomicInteger tried = new AtomicInteger();
    assertThat(
            learner
                .fit(Deadline.never())
                .solve(
                    new MutableState(Iterables.getLast(Library.training()).task()),
                    Deadline.in(1e6, () -> tried.incrementAndGet() > 5000)))
        .isPresent();
  }
}
