package io.relata.rddl;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Program;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Steps one instance, and builds no observation unless asked. One thread uses it at a time. */
public final class RddlSimulator {

  private final RddlInstance owner;
  private final Instance instance;
  private final Program program;
  private final boolean enforcing;
  private final Frame frame;
  private final int stateCells;
  private final int firstInvariant;
  private final int firstTermination;
  private final List<Formula> conditions;
  private long seed;
  private int steps;
  private Step.Status status = Step.Status.RUNNING;
  private int brokenInvariant = -1;

  /** A moment of an episode, which any simulator of the same instance can go back to. Immutable. */
  public static final class Snapshot {
    private final RddlInstance owner;
    private final long[] cells;
    private final long seed;
    private final int steps;
    private final Step.Status status;
    private final int brokenInvariant;

    private Snapshot(RddlSimulator simulator) {
      owner = simulator.owner;
      cells =
          Arrays.copyOf(
              simulator.frame.cells(),
              simulator.instance.layout().region(Fluent.Kind.OBSERVED).end());
      seed = simulator.seed;
      steps = simulator.steps;
      status = simulator.status;
      brokenInvariant = simulator.brokenInvariant;
    }
  }

  RddlSimulator(RddlInstance owner, Constraints constraints) {
    this.owner = owner;
    instance = owner.internals().instance();
    program = owner.internals().program();
    enforcing = constraints == Constraints.ENFORCE;
    frame = new Frame(instance);
    stateCells = instance.layout().region(Fluent.Kind.STATE).length();
    conditions = instance.rules().conditions();
    firstInvariant = instance.rules().preconditions().size();
    firstTermination = firstInvariant + instance.rules().invariants().size();
    reset(0);
  }

  /** Goes to the initial state. The seed and the actions decide the whole episode. */
  public void reset(long episodeSeed) {
    System.arraycopy(instance.initialCells(), 0, frame.cells(), 0, stateCells);
    reseed(episodeSeed);
    steps = 0;
    settle(false);
  }

  /** Changes what is drawn from here on, so that a restored state can have another future. */
  public void reseed(long newSeed) {
    seed = newSeed;
  }

  /**
   * Takes a step and returns its reward. After an error, the state is unchanged.
   *
   * @throws BadInputException if the action is illegal, or a distribution gets a bad parameter
   */
  public double step(Action action) {
    checkState(!isOver(), "the episode is over; reset first");
    int changed = load(action);
    if (changed > instance.terms().maxNondefActions()) {
      throw instance
          .terms()
          .position()
          .error(
              "the action "
                  + describe(action)
                  + " changes "
                  + changed
                  + " ground actions, but max-nondef-actions is "
                  + instance.terms().maxNondefActions());
    }
    int broken = enforcing ? first(false, 0, firstInvariant) : -1;
    if (broken >= 0) {
      throw conditions
          .get(broken)
          .position()
          .error(
              "at step "
                  + (steps + 1)
                  + ", the action "
                  + describe(action)
                  + " breaks this constraint"
                  + witness(broken));
    }
    double reward = program.step(frame);
    System.arraycopy(frame.cells(), instance.layout().nextState(), frame.cells(), 0, stateCells);
    steps++;
    settle(enforcing);
    return reward;
  }

  /** Whether an action keeps to {@code max-nondef-actions} and the constraints in this state. */
  public boolean isLegal(Action action) {
    return load(action) <= instance.terms().maxNondefActions()
        && first(false, 0, firstInvariant) < 0;
  }

  public boolean isOver() {
    return status != Step.Status.RUNNING;
  }

  /** A termination condition or the horizon terminates; a broken invariant truncates. */
  public Step.Status status() {
    return status;
  }

  /** Which invariant truncated the episode, and the values that broke it; else empty. */
  public String truncationReason() {
    return brokenInvariant < 0
        ? ""
        : conditions
            .get(brokenInvariant)
            .position()
            .describe(
                "after step " + steps + ", this invariant is broken" + witness(brokenInvariant));
  }

  /** The steps taken in this episode. */
  public int steps() {
    return steps;
  }

  /** The state fluents, hidden or not, without constants and false facts. */
  public Map<Grounding, Value> state() {
    return owner.internals().bridge().facts(Fluent.Kind.STATE, frame.cells());
  }

  /** What an agent sees: the state or, in a POMDP, the observ-fluents, and at first nothing. */
  public State observation() {
    return steps == 0 && owner.domain().isPartiallyObserved()
        ? State.empty()
        : owner.internals().bridge().observation(frame.cells());
  }

  /** Costs one array copy, of the state's size. */
  public Snapshot snapshot() {
    return new Snapshot(this);
  }

  /** Goes back to a moment, seed included: the same actions then give the same episode again. */
  public void restore(Snapshot snapshot) {
    checkArgument(snapshot.owner == owner, "the snapshot is of another instance");
    System.arraycopy(snapshot.cells, 0, frame.cells(), 0, snapshot.cells.length);
    seed = snapshot.seed;
    steps = snapshot.steps;
    status = snapshot.status;
    brokenInvariant = snapshot.brokenInvariant;
  }

  /** Sets what an agent sees, and the time. */
  void assume(FactTable facts, int step) {
    owner.internals().bridge().writeObserved(facts, frame.cells());
    steps = step;
    frame.begin(Seeds.split(seed, steps));
  }

  /** Why no action is legal here. */
  String deadEnd() {
    load(Action.noop());
    return "At step "
        + (steps + 1)
        + ", no action meets all of:\n"
        + owner.internals().deadEnd(frame);
  }

  /** That of the last step's draws. */
  long lastSeed() {
    return Seeds.split(seed, steps - 1);
  }

  double goalDistance() {
    return owner.internals().goalDistance(frame);
  }

  Frame frame() {
    return frame;
  }

  private int load(Action action) {
    frame.begin(Seeds.split(seed, steps));
    return owner.internals().bridge().write(action, frame.cells());
  }

  private void settle(boolean checkInvariants) {
    frame.begin(Seeds.split(seed, steps));
    boolean terminated =
        first(true, firstTermination, conditions.size()) >= 0
            || steps >= instance.terms().horizon();
    brokenInvariant =
        checkInvariants && !terminated ? first(false, firstInvariant, firstTermination) : -1;
    status =
        terminated
            ? Step.Status.TERMINATED
            : brokenInvariant >= 0 ? Step.Status.TRUNCATED : Step.Status.RUNNING;
  }

  /** The first condition in a range that has the given value, or -1. */
  private int first(boolean value, int from, int to) {
    for (int condition = from; condition < to; condition++) {
      if (program.holds(condition, frame) == value) {
        return condition;
      }
    }
    return -1;
  }

  private String witness(int condition) {
    frame.begin(Seeds.split(seed, steps));
    return owner.internals().witness(condition, frame);
  }

  private static String describe(Action action) {
    return action.isEmpty() ? "no-op" : action.toString();
  }
}
