package io.relata.classical;

/** A way in which a {@link ClassicalPlanner} looks for a plan. */
public enum Method {
  /** A {@link RulePolicy}. */
  RULES,
  /** Greedy search by a linear ranking over colour-refinement features. */
  RANKING,
  /** A network, as a policy and then as the guide of a search. */
  NETWORK,
  /** Greedy search by relaxed plans, which needs no training. */
  SEARCH
}
