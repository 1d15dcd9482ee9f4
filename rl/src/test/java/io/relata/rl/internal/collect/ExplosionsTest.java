package io.relata.rl.internal.collect;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.relata.model.Step;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.experience.StateDraws;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplosionsTest {
  /** The rewards that are left of some which follow a hundred usual ones. */
  private static List<Double> kept(Set<StateDraws> failed, double... last) {
    List<StepRecord> steps =
        DoubleStream.concat(IntStream.range(0, 100).mapToDouble(t -> -t % 5), DoubleStream.of(last))
            .mapToObj(
                reward ->
                    new StepRecord(
                        new StateDraws(null, null),
                        new Likelihood(new double[0], 0, 0),
                        reward,
                        1,
                        Step.Status.RUNNING,
                        0))
            .toList();
    return Explosions.cutShort(List.of(new Segment(steps, 0, null)), failed)
        .get(0)
        .transitions()
        .stream()
        .skip(100)
        .map(StepRecord::reward)
        .toList();
  }

  @Test
  void anEpisodeFailsWhereItsLossesBeganToRunAway() {
    Set<StateDraws> failed = Sets.newIdentityHashSet();

    assertThat(kept(failed, -9, -1e3, -1e4, -1e7, -1e9)).containsExactly(-9.0, 0.0);
    assertThat(kept(failed, -9, -1e40, -2)).containsExactly(-9.0, 0.0);
    assertThat(failed).hasSize(2);
  }

  @Test
  void largePenaltiesStayAsTheyAre() {
    Set<StateDraws> failed = Sets.newIdentityHashSet();

    assertThat(kept(failed, -1e7, -1, -1e6, -1e6)).containsExactly(-1e7, -1.0, -1e6, -1e6);
    assertThat(failed).isEmpty();
  }
}
