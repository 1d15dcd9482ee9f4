package io.relata.analysis.internal.symbolic;

import com.google.common.collect.Lists;
import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * One way to set the discrete actions, and the step that is left of it.
 *
 * @param fixed the value of each action that is not free
 * @param free the real actions that are still to be chosen
 */
record JointAction(
    Map<Integer, Polynomial> fixed,
    List<Integer> free,
    Node legal,
    Node reward,
    List<Rule> transition) {
  static JointAction of(
      SymbolicStep step, Node legal, Map<Integer, Polynomial> fixed, List<Integer> free) {
    UnaryOperator<Node> fix = diagram -> fix(step, diagram, fixed);
    return new JointAction(
        fixed,
        free,
        fix.apply(legal),
        fix.apply(step.reward),
        step.transition.stream().map(rule -> rule.map(fix)).toList());
  }

  static Node fix(SymbolicStep step, Node diagram, Map<Integer, Polynomial> fixed) {
    Node result = diagram;
    for (Map.Entry<Integer, Polynomial> action : fixed.entrySet()) {
      result = step.fix(result, action.getKey(), action.getValue());
    }
    return result;
  }

  /**
   * The return by state and free action, given {@link SymbolicStep#later}. An illegal action has
   * none.
   */
  Node worth(Node later, Algebra algebra) {
    // A reward that reads only the state and the action joins last, which keeps diagrams small.
    boolean early = transition.stream().anyMatch(rule -> reward.reads(rule.cell()));
    Node worth = algebra.choose(legal, early ? algebra.plus(reward, later) : later, Node.NONE);
    for (Rule rule : Lists.reverse(transition)) {
      worth = rule.regress(worth, algebra);
    }
    return algebra.tidy(early ? worth : algebra.plus(worth, reward));
  }
}
