package io.relata.test;

import io.relata.support.shared.Seeds;
import java.util.Random;

/**
 * A random problem with a long delay, a fixed cost, large payments in both directions, or a huge
 * penalty that can be avoided. Its optimum is known from how it is built.
 *
 * @param tempting the return of the policy that a careless learner would prefer
 */
record PricedProblem(String text, double best, double tempting) {
  static PricedProblem of(int seed) {
    Random random = new Random(Seeds.mix(~seed));
    return switch (seed % 4) {
      case 0 -> delayed(random);
      case 1 -> withFixedCost(random);
      case 2 -> withLargePayments(random);
      default -> withHugePenalty(random);
    };
  }

  private static String text(int horizon, String stock, String reward) {
    return """
    domain priced {
      pvariables {
        clock : { state-fluent, int, default = 0 };
        stock : { state-fluent, real, default = 0 };
        go : { action-fluent, bool, default = false };
        amount : { action-fluent, real, default = 0 };
      };
      cpfs { clock' = clock + 1; stock' = %s; };
      reward = %s;
      action-preconditions { amount >= 0; amount <= 10; };
    }
    instance one { domain = priced; horizon = %d; discount = 1.0; }
    """
        .formatted(stock, reward, horizon);
  }

  /** Each step may gain now and lose more at the end, or the other way round. */
  private static PricedProblem delayed(Random random) {
    int horizon = random.nextInt(150, 400);
    int sign = random.nextBoolean() ? 1 : -1;
    int now = random.nextInt(1, 4);
    String reward =
        "%d * (%d * go - %d * stock' * (clock == %d))".formatted(sign, now, now + 1, horizon - 1);
    return new PricedProblem(
        text(horizon, "stock + go", reward), sign > 0 ? 0 : horizon, sign > 0 ? -horizon : 0);
  }

  /** A unit is sold at each step, and any order pays a fee. */
  private static PricedProblem withFixedCost(Random random) {
    int orders = random.nextInt(2, 4);
    int fee = random.nextInt(6, 15);
    String reward = "3 * min[1, stock + amount] - %d * (amount > 0)".formatted(fee);
    return new PricedProblem(
        text(10 * orders, "max[0, min[10, stock + amount] - 1]", reward), orders * (30 - fee), 0);
  }

  /** One large payment at the start is followed by a larger or smaller one the other way. */
  private static PricedProblem withLargePayments(Random random) {
    int first = (random.nextBoolean() ? 1 : -1) * (int) Math.pow(10, random.nextInt(3, 7));
    int second = first / 10 * (random.nextBoolean() ? 14 : 6);
    String reward =
        "(%d) * (go ^ clock == 0) - (%d) * stock - 0.001 * abs[amount - 3]"
            .formatted(first, second);
    return new PricedProblem(
        text(20, "go ^ clock == 0", reward),
        Math.max(0, first - second),
        Math.min(0, first - second));
  }

  /** The amount should meet a demand, and must stay below a limit. The first step pays a fee. */
  private static PricedProblem withHugePenalty(Random random) {
    int fee = random.nextInt(10, 100);
    String reward =
        "-%d * (clock == 0) - abs[amount - stock] - pow[10.0, %d] * (amount > %d)"
            .formatted(fee, random.nextInt(6, 11), random.nextInt(8, 10));
    return new PricedProblem(text(20, "Uniform(0, 6)", reward), -fee, -fee - 19 * 3);
  }
}
