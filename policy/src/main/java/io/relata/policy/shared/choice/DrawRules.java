package io.relata.policy.shared.choice;

import java.util.List;

/**
 * How an agent's outputs become draws.
 *
 * @param optionalNumbers the numeric actions for which a coin says whether they leave their
 *     defaults
 * @param smallNumbers those whose bounds are far wider than their good values, and that are drawn
 *     as if they had none there
 */
public record DrawRules(List<String> optionalNumbers, List<String> smallNumbers) {
  /** A small number's bound that is further than this from its default is far. */
  public static final double FAR = 100;

  public static final DrawRules USUAL = new DrawRules(List.of(), List.of());

  public DrawRules {
    optionalNumbers = List.copyOf(optionalNumbers);
    smallNumbers = List.copyOf(smallNumbers);
  }
}
