package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalDistanceTest {
  /**
   * Of four lamps, a and b are wanted, and a is on. The distances are before and after b is lit.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          forall_{?l : lamp} on(?l)                                ; 3 ; 2
          forall_{?l : lamp} on'(?l)                               ; 3 ; 2
          if (forall_{?l : lamp} [WANTED(?l) => on(?l)]) then 5 else -1 ; 1 ; 0
          1 - exists_{?l : lamp} [WANTED(?l) ^ ~on(?l)]            ; 1 ; 0
          PENALTY * exists_{?l : lamp} on(?l)                      ; 1 ; 2
          exists_{?l : lamp} [~WANTED(?l) ^ on(?l)]                ; 1 ; 1
          sum_{?l : lamp} [on(?l) - light(?l)]                     ; 3 ; 2
          Bernoulli(0.5)                                           ; 0 ; 0
          """)
  void itCountsTheConditionsThatKeepTheRewardFromBeingPaid(String reward, int before, int after) {
    CopyableEnvironment lamps =
        (CopyableEnvironment)
            RddlDomain.parse(
                    "lamps.rddl",
                    """
                    domain lamps {
                      types { lamp : object; };
                      pvariables {
                        WANTED(lamp) : { non-fluent, bool, default = false };
                        PENALTY : { non-fluent, real, default = -2 };
                        on(lamp) : { state-fluent, bool, default = false };
                        light(lamp) : { action-fluent, bool, default = false };
                      };
                      cpfs { on'(?l) = on(?l) | light(?l); };
                      reward = %s;
                    }
                    instance four { domain = lamps; objects { lamp : {a, b, c, d}; };
                      non-fluents { WANTED(a); WANTED(b); }; init-state { on(a); };
                      horizon = 5; discount = 1.0; }
                    """
                        .formatted(reward))
                .instance()
                .newEnvironment();
    lamps.reset(0);

    assertThat(lamps.distanceToGoal()).isEqualTo(before);
    lamps.step(Action.of("light", "b"));
    assertThat(lamps.copy(0).distanceToGoal()).isEqualTo(after);
  }
}
