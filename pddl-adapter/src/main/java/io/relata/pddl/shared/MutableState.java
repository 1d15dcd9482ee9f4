package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.base.Suppliers;
import io.relata.model.BadInputException;
import io.relata.model.OverflowException;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** One state of a task at a time, which is changed in place. One thread uses it at a time. */
public final class MutableState {
  private static final int MOST_CHOICES = 5_000_000;
  private static final int[] GROUND = new int[0];

  private final Task task;
  private final Atoms atoms = new Atoms();
  private final Database facts;
  private final Joins joins;
  private final Effects effects;
  private final Derivation derivation;
  private final Supplier<ObjectSymmetries> twins;
  private final int[] fluents;
  private final int[] initial;
  private final boolean isStrips;
  private final boolean hasCounters;
  // The goal's atoms have the first numbers. Bit 0 wants one true, and bit 1 false.
  private final byte[] wanted;
  private int unmet;
  private long hash;
  private boolean isDerived;

  /** Starts in the initial state, less what that leaves to chance. */
  public MutableState(Task task) {
    this.task = task;
    hasCounters = !task.counters().isEmpty();
    List<LiftedDomain.Symbol> symbols = task.domain().symbols();
    facts = new Database(atoms, symbols.size(), task.objects().size());
    joins = new Joins(facts, task);
    effects = new Effects(task, facts, joins);
    derivation = new Derivation(task, facts, joins, this::change);
    twins = Suppliers.memoize(() -> new ObjectSymmetries(task, facts));
    fluents =
        IntStream.range(0, symbols.size())
            .filter(predicate -> symbols.get(predicate).isSet())
            .toArray();
    int[] goals =
        task.goals().stream()
            .mapToInt(goal -> atoms.number(goal.predicate(), goal.terms(), GROUND))
            .toArray();
    wanted = new byte[atoms.size()];
    for (int i = 0; i < goals.length; i++) {
      wanted[goals[i]] |= (byte) (task.goals().get(i).positive() ? 1 : 2);
    }
    unmet = (int) IntStream.range(0, wanted.length).filter(this::isWanted).count();
    IntArrayList cells = task.facts();
    for (int at = 0, valued = 0; at < cells.size(); ) {
      LiftedDomain.Symbol symbol = symbols.get(cells.get(at));
      int end = at + 1 + symbol.arity();
      int atom = atoms.number(cells.get(at), Arrays.copyOfRange(cells.buffer, at + 1, end));
      if (symbol.isFunction()) {
        // Of two values, the later counts.
        if (facts.holds(atom)) {
          flip(facts.valueAtom(atom));
        }
        flip(atoms.withValue(atom, task.values().get(valued++)));
      } else if (!facts.holds(atom)) {
        flip(atom);
      }
      at = end;
    }
    initial = state();
    isStrips = task.domain().isStrips();
  }

  public Task task() {
    return task;
  }

  public Atoms atoms() {
    return atoms;
  }

  /** With the derived atoms brought up to date. Callers must not change it. */
  public Database facts() {
    derive();
    return facts;
  }

  /** The same for queries. */
  public Joins joins() {
    derive();
    return joins;
  }

  /** Of an atom that is not derived, so that nothing is derived for it. */
  public boolean holds(int atom) {
    return facts.holds(atom);
  }

  /**
   * Does some work in this world, and gives up at a deadline even within one query or one
   * derivation, or where a number overflows. The world may then be in any state.
   */
  public <T> Optional<T> before(Deadline deadline, Supplier<Optional<T>> work) {
    BooleanSupplier outer = joins.giveUpWhen(deadline::isOver);
    try {
      return work.get();
    } catch (Joins.TooLate | OverflowException e) {
      return Optional.empty();
    } finally {
      joins.giveUpWhen(outer);
    }
  }

  /** Stands for the state, in every world of the task. */
  public long hash() {
    return hash;
  }

  /** What {@link #hash} would be after some flips. */
  public long hashAfter(int[] flips) {
    long after = hash;
    for (int atom : flips) {
      after ^= isCounter(atom) ? 0 : atoms.hash(atom);
    }
    return after;
  }

  /** Whether an atom is a value of one of the task's {@linkplain Task#counters counters}. */
  public boolean isCounter(int atom) {
    return hasCounters && task.counters().get(atoms.predicate(atom));
  }

  /** What the metric counts before any step. */
  public double initialCost() {
    CostFunction objective = task.objective();
    return objective == null
        ? 0
        : objective
            .value(task, facts.values(GROUND), BigFraction.ZERO, BigFraction.ZERO)
            .doubleValue();
  }

  /** The true atoms that actions can change, in no order. */
  public int[] state() {
    IntArrayList state = new IntArrayList();
    for (int predicate : fluents) {
      state.add(facts.atomsOf(predicate).buffer, 0, facts.atomsOf(predicate).size());
    }
    return state.toArray();
  }

  public void moveTo(int[] state) {
    flip(state());
    flip(state);
  }

  public void restart() {
    moveTo(initial);
  }

  /** Goes to an initial state. */
  public void restart(Effects.Dice dice) {
    restart();
    flip(effects.of(task.start(), task.newBinding(), dice).flips());
  }

  /** Applies an outcome's flips, or takes them back. */
  public void flip(int[] flips) {
    for (int atom : flips) {
      flip(atom);
    }
  }

  public void flip(int atom) {
    change(atom);
    hash ^= isCounter(atom) ? 0 : atoms.hash(atom);
    isDerived = false;
  }

  private void change(int atom) {
    facts.flip(atom);
    if (atom < wanted.length) {
      unmet += (facts.holds(atom) ? 1 : -1) * ((wanted[atom] >> 1) - (wanted[atom] & 1));
    }
  }

  /** The goal's literals are about the atoms below this number. */
  public int goalAtoms() {
    return wanted.length;
  }

  /** Whether the goal has an atom as a positive literal. */
  public boolean isWanted(int atom) {
    return atom < wanted.length && (wanted[atom] & 1) != 0;
  }

  /** A quick look at the goal's literals, in which derived ones may be out of date. */
  public int unmetLiterals() {
    return unmet;
  }

  /** How many of the goal's conjuncts are false. */
  public int unmetGoals() {
    derive();
    int others = 0;
    for (Condition goal : task.otherGoals()) {
      others += joins.holds(goal, task.newBinding()) ? 0 : 1;
    }
    return unmet + others;
  }

  public boolean isGoal() {
    derive();
    if (unmet > 0) {
      return false;
    }
    int[] binding = task.newBinding();
    for (Condition goal : task.otherGoals()) {
      if (!joins.holds(goal, binding)) {
        return false;
      }
    }
    return true;
  }

  public boolean allows(GroundAction operator) {
    return joins().isAnswer(operator.schema().precondition(), task.bindingOf(operator));
  }

  /** Visits legal actions until the visitor returns true, and says whether it did. */
  public boolean findLegal(boolean skipsTwins, BiPredicate<Schema, int[]> visitor) {
    int[] before = skipsTwins ? twins.get().now() : Joins.NO_TWINS;
    int[] binding = task.newBinding();
    for (Schema schema : task.domain().schemas()) {
      if (joins()
          .find(schema.precondition(), binding, before, found -> visitor.test(schema, found))) {
        return true;
      }
    }
    return false;
  }

  /** Up to so many legal actions. */
  public List<GroundAction> legal(boolean skipsTwins, int most) {
    List<GroundAction> legal = new ArrayList<>();
    findLegal(
        skipsTwins,
        (schema, binding) -> legal.add(GroundAction.of(schema, binding)) && legal.size() >= most);
    return legal;
  }

  /**
   * The legal actions, but only one of those that differ by swapping objects that nothing tells
   * apart. A best plan needs no other.
   */
  public List<GroundAction> choices() {
    List<GroundAction> choices = legal(true, MOST_CHOICES + 1);
    if (choices.size() > MOST_CHOICES) {
      throw new BadInputException(
          "a state of " + task.name() + " has more than 5 million different legal actions");
    }
    return choices;
  }

  /**
   * Of the {@link #choices}, at least those that some flips, which led here, have made legal or
   * have given other effects. One may come twice.
   */
  public List<GroundAction> choicesOpenedBy(int[] flips) {
    if (!isStrips) {
      return choices();
    }
    List<GroundAction> opened = new ArrayList<>();
    int[] before = twins.get().now();
    int[] binding = task.newBinding();
    for (Schema schema : task.domain().schemas()) {
      for (Condition conjunct : schema.precondition().conjuncts) {
        for (int atom : flips) {
          if (conjunct instanceof Condition.Literal literal
              && literal.predicate() == atoms.predicate(atom)
              && literal.positive() == facts.holds(atom)
              && joins.match(schema.precondition(), literal.terms(), atom, binding)) {
            joins.find(
                schema.precondition(),
                binding,
                before,
                found -> !opened.add(GroundAction.of(schema, found)));
          }
        }
      }
    }
    return opened;
  }

  /** Of a legal action in a deterministic task. */
  public StateDelta outcome(GroundAction operator) {
    return outcome(operator, Effects.Dice.NONE);
  }

  public StateDelta outcome(GroundAction operator, Effects.Dice dice) {
    derive();
    return effects.of(operator.schema().effect(), task.bindingOf(operator), dice);
  }

  /** Takes a legal action in a deterministic task. */
  public StateDelta apply(GroundAction operator) {
    StateDelta outcome = outcome(operator);
    flip(outcome.flips());
    return outcome;
  }

  private void derive() {
    if (!isDerived) {
      derivation.update();
      isDerived = true;
    }
  }
}
