package io.relata.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.State;
import org.junit.jupiter.api.Test;

class BeliefsTest {
  @Test
  void beliefsFollowBayesRule() {
    // The sensor reads the state before the step, and the state then flips with a chance of 0.1.
    Environment environment =
        Beliefs.of(
                Texts.instance(
                    """
                    pvariables { left : { state-fluent, bool, default = true }; sound : { interm-fluent, bool }; heard : { observ-fluent, bool }; listen : { action-fluent, bool, default = false }; };
                    cpfs { left' = if (Bernoulli(0.1)) then ~left else left; sound = left; heard = Bernoulli(if (~listen) then 0.5 else if (sound) then 0.85 else 0.15); };
                    reward = 0;\
                    """,
                    "max-nondef-actions = 1; horizon = 30;"))
            .newEnvironment();
    Grounding left = Grounding.of("left@belief");
    double belief = environment.reset(3).facts().get(left).asDouble();
    assertThat(belief).isEqualTo(1);
    for (int step = 0; step < 20; step++) {
      boolean listens = step % 3 > 0;
      State seen =
          environment.step(listens ? Action.of("listen") : Action.noop()).observation().facts();
      double likelihood = !listens ? 0.5 : seen.holds("heard") ? 0.85 : 0.15;
      belief = belief * likelihood / (belief * likelihood + (1 - belief) * (1 - likelihood));
      belief = 0.9 * belief + 0.1 * (1 - belief);
      assertThat(seen.get(left).asDouble()).isCloseTo(belief, within(1e-12));
    }
  }
}
