package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import io.relata.wrappers.StateFilter;
import java.util.List;
import org.junit.jupiter.api.Test;

class BeliefsTest {
  // Each pump is a hidden Markov model of its own, which a gauge of its own or a shared one tells
  // of.
  private static final String PUMPS =
      """
      domain pumps {
        requirements = { partially-observed };
        types { pump : object; gauge : object; };
        pvariables {
          ON(gauge, pump) : { non-fluent, bool, default = false };
          works(pump) : { state-fluent, bool, default = true };
          hums(pump) : { observ-fluent, bool };
          rises(gauge) : { observ-fluent, bool };
          mend(pump) : { action-fluent, bool, default = false };
        };
        cpfs {
          works'(?p) =
            if (mend(?p)) then true
            else if (works(?p)) then Bernoulli(0.8) else Bernoulli(0.1 + 0.5 * works(?p));
          hums(?p) = Bernoulli(if (works'(?p)) then 0.7 else 0.2);
          rises(?g) = Bernoulli(0.3 + 0.6 * exists_{?p : pump} [ON(?g, ?p) ^ works'(?p)]);
        };
        reward = sum_{?p : pump} [works(?p)];
      }
      instance two {
        domain = pumps;
        objects { pump : {a, b}; gauge : {g, h}; };
        non-fluents { ON(g, a); ON(h, b); };
        horizon = 30;
        discount = 1.0;
      }
      """;

  @Test
  void theBeliefInIndependentFluentsFollowsBayesRule() {
    RddlInstance instance = RddlDomain.parse("pumps.rddl", PUMPS).instance();
    GraphPipeline pipeline =
        GraphPipeline.of(
            instance.domain().model(),
            List.of(
                StateFilter.addLastAction(), StateFilter.addConstants(), StateFilter.dropFalse()),
            Derivation.TWINS,
            instance.domain().derived());
    Environment environment = instance.newEnvironment();
    FactTable last = pipeline.remembered(pipeline.graph(environment.reset(1)));
    double belief = 1;

    for (int t = 0; t < 25; t++) {
      boolean mends = t % 9 == 8;
      Observation seen =
          environment.step(mends ? Action.of("mend", "a") : Action.noop()).observation();
      last = pipeline.remembered(pipeline.graph(seen, last));

      boolean hums = Value.TRUE.equals(seen.facts().get(Grounding.of("hums", "a")));
      boolean rises = Value.TRUE.equals(seen.facts().get(Grounding.of("rises", "g")));
      double prior = mends ? 1 : 0.8 * belief + 0.1 * (1 - belief);
      double with = prior * (hums ? 0.7 : 0.3) * (rises ? 0.9 : 0.1);
      belief = with / (with + (1 - prior) * (hums ? 0.2 : 0.8) * (rises ? 0.3 : 0.7));
      assertThat(State.indexed(last).get(Grounding.of("belief:works", "a")).asDouble())
          .as("step %d", t)
          .isCloseTo(belief, within(2e-3));
    }
  }
}
