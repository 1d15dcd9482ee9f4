package io.relata.policy.shared.choice;

import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Group;
import io.relata.constraints.shared.Masks;
import io.relata.data.FactorGraph;
import java.util.Arrays;

/**
 * Has a score for every ground action. In each group it draws actions until it draws "stop", which
 * for a lone boolean is a coin; a lone number or enum just gets a value, unless it is optional.
 */
final class JointDistribution extends ActionDistribution {

  JointDistribution(
      HeadLayout layout, FactorGraph graph, Masks masks, Sampler sampler, DrawRules rules) {
    super(
        layout, masks, new Options(layout, graph, masks.space(), masks.openRows()), sampler, rules);
  }

  @Override
  void drawAll(Head head) {
    boolean coupled = draft.masks().isCoupled();
    for (Group group : draft.masks().groups()) {
      draft.begin(group);
      long[] rows = group.rows();
      if (draft.isFull()) {
        return;
      }
      if (rows.length == 1
          && !coupled
          && space.kind(rows[0]) != ActionSpace.Kind.BOOL
          && !isAmong(rules.optionalNumbers(), rows[0])) {
        drawValue(options.find(rows[0]), true);
      } else {
        int[] candidates = new int[rows.length];
        Arrays.setAll(candidates, i -> coupled ? 1 + i : options.find(rows[i]));
        drawGroup(candidates);
      }
    }
  }

  private void drawGroup(int[] candidates) {
    int[] logits = new int[candidates.length + 1];
    for (int i = 0; i < candidates.length; i++) {
      logits[i] = options.logit(candidates[i]);
    }
    PlackettLuce picks = new PlackettLuce(logits);
    draws.add(picks);
    double[] weights = picks.weights(outputs);
    boolean[] open = new boolean[candidates.length];
    while (!draft.isFull()) {
      boolean mayStop = draft.canStop();
      if (!findOpen(candidates, weights, open)
          && (mayStop || !draft.hope() || !findOpen(candidates, weights, open))) {
        if (!mayStop) {
          draft.abandon();
        }
        return;
      }
      for (int i = 0; i < candidates.length; i++) {
        weights[i] = open[i] ? weights[i] : 0;
      }
      int picked =
          picks.draw(weights, mayStop, towards(i -> isWanted(options.row(candidates[i]), 1)));
      if (picked == PlackettLuce.STOP) {
        return;
      }
      drawValue(candidates[picked], false);
    }
  }

  private boolean findOpen(int[] candidates, double[] weights, boolean[] open) {
    boolean any = false;
    for (int i = 0; i < candidates.length; i++) {
      open[i] = weights[i] > 0 && draft.canChange(options.row(candidates[i]));
      any |= open[i];
    }
    return any;
  }
}
