package io.relata.compiler.internal.derive;

import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.PartialAssignment;
import io.relata.constraints.shared.Threshold;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Grounding;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The bounds that hold in every state, by entry of an action.
 *
 * @param rest the value within them that is nearest to the default
 * @param whole whether an entry is no real
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
record ActionBox(double[] least, double[] greatest, double[] rest, boolean[] whole) {
  static ActionBox of(
      BaseGroundedModel grounded, List<Grounding> actions, List<Threshold> constraints) {
    ActionSpace space = grounded.actionRows().space();
    PartialAssignment draft =
        new PartialAssignment(new Masks(space, Integer.MAX_VALUE, constraints, null));
    int count = actions.size();
    ActionBox box =
        new ActionBox(new double[count], new double[count], new double[count], new boolean[count]);
    for (int i = 0; i < count; i++) {
      long row = grounded.actionRows().row(actions.get(i));
      double[] bounds = draft.bounds(row);
      box.least[i] = bounds[0] + 0.0;
      box.greatest[i] = bounds[1] + 0.0;
      box.rest[i] = box.clip(i, space.defaultValue(row));
      box.whole[i] = space.kind(row) != ActionSpace.Kind.REAL;
    }
    return box;
  }

  double clip(int entry, double value) {
    return Math.max(least[entry], Math.min(greatest[entry], value));
  }

  double draw(int entry, RandomGenerator random) {
    double width = greatest[entry] - least[entry];
    double value =
        Double.isFinite(width)
            ? least[entry] + width * random.nextDouble()
            : rest[entry] + random.nextGaussian();
    return clip(entry, whole[entry] ? Math.rint(value) : value);
  }
}
