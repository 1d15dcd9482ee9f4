package io.relata.compiler.internal.derive;

/** Moves an action downhill on its {@link Violations} until it has none. */
final class Repair {
  private static final int ROUNDS = 40;

  private final Kernel violations;
  private final ActionBox box;
  private final Scratch scratch;
  private final double[] gradients;

  Repair(Kernel violations, ActionBox box, Scratch scratch) {
    this.violations = violations;
    this.box = box;
    this.scratch = scratch;
    gradients = new double[box.rest().length];
  }

  /** The scratch holds the state and the action. */
  boolean makeLegal(double[] action) {
    scratch.set(Port.BY_ACTION, gradients);
    if (descend(action)) {
      return true;
    }
    // No gradient says which choice is in the way, so each is taken back in turn.
    double violation = violation();
    for (int i = action.length - 1; i >= 0 && violation != 0; i--) {
      double chosen = action[i];
      if (box.whole()[i] && chosen != box.rest()[i]) {
        action[i] = box.rest()[i];
        double without = violation();
        action[i] = without < violation ? action[i] : chosen;
        violation = Math.min(violation, without);
      }
    }
    if (descend(action)) {
      return true;
    }
    System.arraycopy(box.rest(), 0, action, 0, action.length);
    return descend(action);
  }

  private double violation() {
    violations.run(scratch);
    return scratch.numbers[Port.RESULT];
  }

  /** Polyak's steps, of which one projects onto a single linear constraint. */
  private boolean descend(double[] action) {
    for (int round = 0; round < ROUNDS; round++) {
      double violation = violation();
      if (violation == 0) {
        return true;
      }
      double square = 0;
      for (int i = 0; i < gradients.length; i++) {
        gradients[i] =
            action[i] == (gradients[i] > 0 ? box.least() : box.greatest())[i] ? 0 : gradients[i];
        square += gradients[i] * gradients[i];
      }
      double length = 2 * violation / square;
      if (!Double.isFinite(length)) {
        return false;
      }
      for (int i = 0; i < gradients.length; i++) {
        double move = length * gradients[i];
        action[i] =
            box.clip(
                i,
                action[i]
                    - (box.whole()[i] ? Math.copySign(Math.ceil(Math.abs(move)), move) : move));
      }
    }
    return false;
  }
}
