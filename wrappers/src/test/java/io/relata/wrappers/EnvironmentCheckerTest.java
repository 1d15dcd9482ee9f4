package io.relata.wrappers;

import static com.google.common.base.Preconditions.checkState;
import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EnvironmentCheckerTest {
  private static final BaseModel MODEL =
      BaseModel.builder().type("t").type("u").bool("on", "t").action("press", "t").build();
  private static final BaseGroundedModel INSTANCE =
      BaseGroundedModel.builder(MODEL).objects("t", "a", "b").objects("u", "c").build();

  enum Fault {
    NONE(""),
    UNDECLARED("'off'"),
    WRONG_TYPE("has type u, not t"),
    IGNORED_SEED("the seed is ignored"),
    STALE("the seed is ignored"),
    SHARED("share nothing"),
    LIVE_TEST("changed after it was returned"),
    REFUSAL("the legal action {press(b)=true} failed");

    final String message;

    Fault(String message) {
      this.message = message;
    }
  }

  private static final class Buttons implements Environment {
    private final Fault fault;
    private final RandomGenerator[] random;
    private final RandomGenerator outside;
    private int steps;
    private int episodes;

    Buttons(Fault fault, RandomGenerator[] shared, RandomGenerator outside) {
      this.fault = fault;
      random = fault == Fault.SHARED ? shared : new RandomGenerator[1];
      this.outside = outside;
    }

    @Override
    public Observation reset(long seed) {
      random[0] =
          fault == Fault.IGNORED_SEED
              ? outside
              : new SplittableRandom(seed + (fault == Fault.STALE ? episodes++ : 0));
      steps = 0;
      return observe();
    }

    @Override
    public Step step(Action action) {
      checkState(fault != Fault.REFUSAL || !action.holds("press", "b"), "stuck");
      steps++;
      return Step.of(observe(), random[0].nextDouble());
    }

    private Observation observe() {
      int now = steps;
      return Observation.of(
              INSTANCE,
              State.builder()
                  .add(
                      fault == Fault.UNDECLARED && now == 3 ? "off" : "on",
                      fault == Fault.WRONG_TYPE ? "c" : "a")
                  .build())
          .withLegality(
              Legality.oneAtATime()
                  .where(
                      action ->
                          !action.holds("press", "a")
                              || (fault == Fault.LIVE_TEST ? steps : now) < 4))
          .withStepsLeft(8 - now);
    }
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void eachFaultIsNamed(Fault fault) {
    RandomGenerator[] shared = new RandomGenerator[1];
    RandomGenerator outside = new SplittableRandom(0);
    EnvironmentChecker.Findings found =
        EnvironmentChecker.check(() -> new Buttons(fault, shared, outside));
    assertThat(found.problems())
        .hasSize(fault == Fault.NONE ? 0 : 1)
        .allMatch(problem -> problem.contains(fault.message));
    assertThat(found.notes()).isEmpty();
  }

  @Test
  void aFixedSeedGetsANote() {
    assertThat(
            EnvironmentChecker.check(
                    () ->
                        new Wrapper(new Buttons(Fault.NONE, null, null)) {
                          @Override
                          public Observation reset(long seed) {
                            return super.reset(42);
                          }
                        })
                .notes())
        .singleElement()
        .asString()
        .contains("every seed gave the same episode");
  }
}
