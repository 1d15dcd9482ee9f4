package io.relata.planning.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Observation;
import io.relata.planning.Cart;
import io.relata.planning.internal.Utility;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way to improve a plan, alone. */
class ImproverTest {
  private final MutationSampler sampler = new MutationSampler(new SplittableRandom(0), false);

  private static double improved(Cart cart, Improver improver, boolean onCopies) {
    Observation start = cart.reset(0);
    Controls controls = onCopies ? Controls.of(start, null) : Controls.of(cart, start);
    Meter meter = new Meter();
    meter.runUntil(() -> meter.steps() > 50_000);
    PlanningProblem problem =
        new PlanningProblem(cart, start, controls, 0, 3, true, Utility.MEAN, null, meter);
    Strata.Selection one = Strata.Selection.range(0, 1);
    Scenarios scenarios =
        onCopies
            ? new CopiedScenarios(problem, one, 0)
            : new ModelScenarios(problem, cart, one, 0, 0);
    scenarios.adopt(controls.fitted(new Move[0], 0, 3));
    for (int turn = 0; turn < 2000 && !meter.isSpent(); turn++) {
      improver.improve(scenarios);
    }
    return scenarios.value();
  }

  @ParameterizedTest
  @CsvSource({
    "adam, false",
    "fire, false",
    "quasi-Newton, false",
    "cross-entropy, false",
    "cross-entropy, true",
    "local, false",
    "local, true"
  })
  void itFindsTheOptimumOfAQuadraticProblem(String name, boolean onCopies) {
    Improver improver =
        switch (name) {
          case "adam" -> new GradientAscent(FirstOrderOptimiser.Adam::new, () -> 0);
          case "fire" -> new GradientAscent(FirstOrderOptimiser.Fire::new, () -> 0);
          case "quasi-Newton" -> new QuasiNewton();
          case "cross-entropy" -> new CrossEntropy(sampler);
          default -> new LocalSearch(sampler);
        };

    assertThat(improved(Cart.quadratic(), improver, onCopies)).isBetween(-104.01, -104 + 1e-9);
  }

  @Test
  void aRelaxedRestartFindsAPrizeThatNoSmallChangeEarns() {
    assertThat(improved(Cart.withPrize(), new CrossEntropy(sampler), false)).isZero();
    assertThat(
            improved(
                Cart.withPrize(),
                new RelaxedRestart(new CrossEntropy(sampler), sampler.random()),
                false))
        .isGreaterThan(900);
  }

  @Test
  void aPortfolioGivesMostTurnsToTheMemberThatGains() {
    int[] turns = new int[2];
    Improver idle =
        scenarios -> {
          turns[0]++;
          scenarios.score(scenarios.plan());
        };
    Improver creeping =
        scenarios -> {
          Move[] plan = scenarios.plan().clone();
          plan[0] = scenarios.controls().moveOf(new double[] {1e-3 * ++turns[1]});
          scenarios.offer(plan);
        };

    improved(Cart.quadratic(), new Portfolio().with(idle, 1).with(creeping, 1), false);

    assertThat(turns[0]).isPositive();
    assertThat(turns[1]).isGreaterThan(2 * turns[0]);
  }
}
