package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Maps;
import io.relata.model.Grounding;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.wrappers.DerivedFacts;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleFormulasTest {
  private static final RddlInstance FIRE =
      RddlDomain.parse(
              "fire.rddl",
              """
              domain fire {
                types { tree : object; };
                pvariables {
                  UPWIND(tree, tree) : { non-fluent, bool, default = false };
                  WORTH(tree) : { non-fluent, real, default = 1 };
                  burns(tree) : { state-fluent, bool, default = false };
                  near(tree) : { interm-fluent, int };
                  douse(tree) : { action-fluent, bool, default = false };
                };
                cpfs {
                  near(?t) = sum_{?u : tree} [UPWIND(?u, ?t) ^ burns(?u)];
                  burns'(?t) =
                    if (douse(?t)) then false
                    else if (near(?t) >= 2) then Bernoulli(0.5) else burns(?t);
                };
                reward = -sum_{?t : tree} [WORTH(?t) * burns(?t) + 2 * (douse(?t) ^ ~burns(?t))];
              }
              instance three {
                domain = fire;
                objects { tree : {a, b, c}; };
                non-fluents { UPWIND(a, b); UPWIND(a, c); UPWIND(b, c); WORTH(b) = 3; WORTH(c) = 10; };
                init-state { burns(a); burns(b); };
                horizon = 5;
                discount = 1.0;
              }
              """)
          .instance();

  @ParameterizedTest
  @CsvSource({
    "gain:douse, 0, 0, -2",
    "next-gain:douse, 1, 3, 5",
    "next:burns, 1, 1, 0.5",
    "ahead:WORTH:UPWIND, 10.5, 10, 0",
    "behind:WORTH:UPWIND, 0, 1, 2.4"
  })
  void theRulesGiveFacts(String name, double a, double b, double c) {
    State facts =
        DerivedFacts.of(FIRE.domain().model(), FIRE.domain().derived())
            .in(FIRE.newEnvironment().reset(0));

    assertThat(
            Stream.of("a", "b", "c")
                .mapToDouble(
                    tree -> facts.getOrDefault(Grounding.of(name, tree), Value.of(0.0)).asDouble())
                .toArray())
        .containsExactly(new double[] {a, b, c}, within(1e-6));
  }

  @Test
  void anActionThatConstantsRuleOutHasNoGain() {
    RddlInstance instance =
        RddlDomain.parse(
                "mill.rddl",
                """
                domain mill {
                  types { good : object; };
                  pvariables {
                    INTO(good, good) : { non-fluent, bool, default = false };
                    price(good) : { state-fluent, real, default = 3 };
                    stock(good, good) : { state-fluent, bool, default = false };
                    buy(good, good) : { action-fluent, bool, default = false };
                  };
                  cpfs { price'(?g) = price(?g); stock'(?g, ?h) = buy(?g, ?h); };
                  reward = -sum_{?g : good, ?h : good} [buy(?g, ?h) * price(?g)];
                  action-preconditions {
                    forall_{?h : good, ?g : good} [buy(?g, ?h) => INTO(?g, ?h)];
                    forall_{?g : good, ?h : good} [buy(?g, ?h) => stock(?g, ?h)];
                  };
                }
                instance three {
                  domain = mill; objects { good : {a, b, c}; }; non-fluents { INTO(a, b); };
                  horizon = 5; discount = 1.0;
                }
                """)
            .instance();

    State facts =
        DerivedFacts.of(instance.domain().model(), instance.domain().derived())
            .in(instance.newEnvironment().reset(0));

    assertThat(Maps.filterKeys(facts, fact -> fact.predicate().equals("gain:buy")))
        .isEqualTo(Map.of(Grounding.of("gain:buy", "a", "b"), Value.of(-3.0)));
  }

  @ParameterizedTest
  @CsvSource({
    "direction:x:POT-X:boat, -0.6",
    "direction:y:POT-Y:boat, 0.8",
    "distance:x:POT-X:boat, 5"
  })
  void aBodySeesTheWayToTheNearestPrizeThatIsLeft(String name, double value) {
    RddlDomain pots = RddlDomain.load(Path.of("../test/suites/domains/pots/domain.rddl"));
    RddlInstance instance =
        pots.parseInstance(
            "three",
            """
            instance three {
              domain = pots;
              objects { boat : {b}; pot : {gone, near, far}; };
              non-fluents { POT-X(gone) = 1; POT-X(near) = 3; POT-Y(near) = -4; POT-Y(far) = 50; };
              init-state { hauled(gone); };
              horizon = 5;
              discount = 1.0;
            }
            """);

    State facts =
        DerivedFacts.of(pots.model(), pots.derived()).in(instance.newEnvironment().reset(0));

    assertThat(facts.get(Grounding.of(name, "b")).asDouble()).isCloseTo(value, within(1e-3));
  }
}
