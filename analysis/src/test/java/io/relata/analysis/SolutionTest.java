package io.relata.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SolutionTest {
  /**
   * Interm-fluents shared by two CPFs, an enum, integers, two actions at once, a precondition and a
   * termination.
   */
  private static final RddlInstance SHOP =
      Texts.instance(
          """
          types { shelf : object; weather : {@wet, @dry}; };
          pvariables {
            stock(shelf) : { state-fluent, int, default = 1 };
            sky : { state-fluent, weather, default = @dry };
            broken : { state-fluent, bool, default = false };
            rush : { interm-fluent, bool };
            sold(shelf) : { interm-fluent, int };
            order(shelf) : { action-fluent, int, default = 0 };
            gamble : { action-fluent, bool, default = false };
          };
          cpfs {
            rush = Bernoulli(if (sky == @dry) then 0.7 else 0.2);
            sold(?s) = min[stock(?s), if (rush) then Poisson(1.5) else Binomial(2, 0.2)];
            stock'(?s) = stock(?s) - sold(?s) + order(?s);
            sky' = Discrete(weather, @wet : 0.3 + 0.4 * rush, @dry : 0.7 - 0.4 * rush);
            broken' = gamble ^ Bernoulli(0.2);
          };
          reward = (sum_{?s : shelf} [3 * sold(?s) - order(?s) - 0.3 * stock'(?s)]) + 2 * gamble - 4 * (broken' ^ sky' == @wet);
          action-preconditions { forall_{?s : shelf} [order(?s) >= 0 ^ order(?s) + stock(?s) <= 3]; };
          termination { broken; };\
          """,
          "objects { shelf : {a, b}; }; max-nondef-actions = 2; horizon = 6;");

  private static void assertSimulates(Policy policy, double expected) {
    Returns returns = Evaluation.run(policy, SHOP::newEnvironment, 10_000, 1);
    assertThat(returns.mean()).isCloseTo(expected, within(4 * returns.standardError()));
  }

  @Test
  void stoppingAtTheRightTimeHasItsTextbookValue() {
    // Up to three rolls of a die, keeping the last: 14/3.
    Solution die =
        Solution.of(
            Texts.instance(
                """
                pvariables { face : { state-fluent, int, default = 0 }; done : { state-fluent, bool, default = false }; keep : { action-fluent, bool, default = false }; };
                cpfs {
                  face' = if (Bernoulli(0.5)) then (if (Bernoulli(1.0 / 3)) then 1 else 2 + Bernoulli(0.5)) else (if (Bernoulli(1.0 / 3)) then 4 else 5 + Bernoulli(0.5));
                  done' = keep;
                };
                reward = keep * face;
                termination { done; };\
                """,
                "max-nondef-actions = 1; horizon = 4;"));
    assertThat(die.optimalReturn()).isCloseTo(14.0 / 3, within(1e-12));
  }

  @Test
  void theOptimalPolicyEarnsItsValue() {
    Solution solution = Solution.of(SHOP);
    assertSimulates(solution.policy(), solution.optimalReturn());
  }

  @ParameterizedTest
  @EnumSource(Choice.class)
  void anAgentsExactReturnIsWhatItEarns(Choice choice) {
    Agent agent = Agent.create(SHOP.domain().model(), NetworkConfig.defaults().withLayers(1));
    agent.setChoice(choice);
    Gap gap = Solution.of(SHOP).gap(agent);
    assertSimulates(agent, gap.policyReturn());
    assertThat(gap.worst().stream().mapToDouble(Gap.Loss::loss).sum())
        .isBetween(gap.gap() / 4, gap.gap() + 1e-9);
    assertThat(gap.worst().get(0).taken()).isNotEqualTo(gap.worst().get(0).best());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bool, default = false | Bernoulli(0.5)      | one step has 1,073,741,824 outcomes
          real, default = 0.0   | x(?t)               | continuous: x(t) is real, with 30
          bool, default = false | Normal(0, 1) > 0    | Normal is continuous
          """)
  void whatCannotBeSolvedIsRefusedWithItsSize(String range, String cpf, String message) {
    RddlInstance instance =
        Texts.instance(
            "types { t : object; }; pvariables { x(t) : { state-fluent, "
                + range
                + " }; }; cpfs { x'(?t) = "
                + cpf
                + "; }; reward = 0;",
            IntStream.range(0, 30)
                .mapToObj(i -> "o" + i)
                .collect(Collectors.joining(",", "objects { t : {", "}; }; horizon = 5;")));
    assertThatThrownBy(() -> Solution.of(instance))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
