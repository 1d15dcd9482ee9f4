package io.relata.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Policy;
import io.relata.rl.Evaluation;
import io.relata.wrappers.EnvironmentChecker;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PatrolTest {
  private static Patrol map() {
    return new Patrol(12, new SplittableRandom(3));
  }

  @Test
  void itPassesTheChecker() {
    assertThat(EnvironmentChecker.check(PatrolTest::map).problems()).isEmpty();
  }

  @Test
  void theIntruderSoonFindsOutRobotsThatStandStill() {
    for (int seed = 0; seed < 10; seed++) {
      assertThat(Evaluation.record(Policy.noop(), map(), seed).steps().stream().skip(20))
          .isNotEmpty()
          .allMatch(step -> step.reward() == 0);
    }
  }

  @Test
  void robotsThatMoveFoilSomeBreakIns() {
    assertThat(Evaluation.run(Patrol::longestIdleFirst, PatrolTest::map, 10, 0).mean())
        .isGreaterThan(10);
  }
}
