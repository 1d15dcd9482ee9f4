package io.relata.planning.internal.plan;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Improves a second plan by the relaxed reward, and offers it to the first. That finds a prize
 * which no small change earns. When the second plan is stuck, it starts anew.
 */
final class RelaxedRestart implements Improver {
  private static final int PATIENCE = 24;
  private static final double[] SOFTNESSES = {0.3, 1, 0.1, 0.03};
  // Of the relaxed return.
  private static final double PROGRESS = 1e-3;

  private final Improver improver;
  private final RandomGenerator random;
  private @Nullable Scenarios exact;
  private @Nullable ModelScenarios relaxed;
  private Move[] plan = new Move[0];
  private int played;
  private int starts;
  private int fruitless;

  RelaxedRestart(Improver improver, RandomGenerator random) {
    this.improver = improver;
    this.random = random;
  }

  @Override
  public void advance() {
    played++;
    improver.advance();
  }

  @Override
  public void improve(Scenarios scenarios) {
    ModelScenarios own = relaxed;
    if (own == null || !scenarios.equals(exact) || fruitless > PATIENCE) {
      own = follow((ModelScenarios) scenarios);
    }
    double before = own.value();
    improver.improve(own);
    fruitless = own.value() > before + PROGRESS * Math.abs(before) ? 0 : fruitless + 1;
    plan = own.plan();
    // In a tie, the plan that is nearer to a prize is the one to play.
    if (scenarios.score(plan) >= scenarios.value()) {
      scenarios.adopt(plan);
    }
    // What it does after reaching a goal is idle in its one scenario, and may cost in the others.
    Move[] ended = plan.clone();
    Arrays.fill(ended, own.steps(), ended.length, scenarios.controls().rest());
    scenarios.offer(ended);
  }

  private ModelScenarios follow(ModelScenarios scenarios) {
    Controls controls = scenarios.controls();
    int length = scenarios.plan().length;
    if (fruitless > PATIENCE) {
      fruitless = 0;
      starts++;
      plan = new Move[] {controls.move(random.doubles(controls.size, -1, 1).toArray())};
      plan = random.nextBoolean() ? plan : new Move[0];
    }
    ModelScenarios own = scenarios.relaxed(SOFTNESSES[starts % SOFTNESSES.length]);
    own.adopt(controls.fitted(plan, played, length));
    // Other moves may have been played than its own.
    own.offer(controls.fitted(plan, 0, length));
    played = 0;
    exact = scenarios;
    relaxed = own;
    return own;
  }
}
