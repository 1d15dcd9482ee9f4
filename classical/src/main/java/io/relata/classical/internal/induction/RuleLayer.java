package io.relata.classical.internal.induction;

import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.RuleLiteral;
import java.util.List;

/**
 * One rule of a policy in the making. It improves a feature that no later rule may worsen, so such
 * rules cannot be followed for ever.
 *
 * @param aim that the feature rises or falls
 * @param guards what keeps it out of dead ends
 * @param cost of its features in their pool
 */
record RuleLayer(RuleLiteral aim, List<RuleLiteral> guards, int cost) {
  /** What later rules must meet. DLPlan cannot say that a Boolean does not get worse. */
  RuleLiteral kept() {
    return new RuleLiteral(
        aim.feature().kind() == 'b'
            ? Check.STAYS
            : aim.check() == Check.FALLS ? Check.DOES_NOT_RISE : Check.DOES_NOT_FALL,
        aim.feature());
  }

  List<RuleLiteral> aimAsDemands() {
    boolean falls = aim.check() == Check.FALLS;
    return aim.feature().kind() != 'b'
        ? List.of(aim)
        : List.of(
            new RuleLiteral(falls ? Check.IS_POSITIVE : Check.IS_ZERO, aim.feature()),
            new RuleLiteral(falls ? Check.BECOMES_ZERO : Check.BECOMES_POSITIVE, aim.feature()));
  }
}
