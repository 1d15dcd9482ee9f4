package io.relata.compiler.shared;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import io.relata.compiler.internal.optimise.Cost;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.step.Frame;
import io.relata.constraints.shared.ActionSpace;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Finds the ground actions that can have no effect in a state, such as a move along a road that is
 * not there, or from a place where nothing is. Each read of an action has a guard: the conditions
 * on the state alone without which it cannot matter.
 */
public final class IdleActions {
  private static final double MOST_COST = 2e6;
  private static final int MOST_GUARDS = 5000;

  private final Instance instance;
  private final int[] rowShifts;
  private final BitSet neverRead = new BitSet();
  private final BitSet unguarded = new BitSet();
  private final GroundConditions conditions;
  // The rows that have guards, and for each the condition that one of those holds.
  private final int[] guarded;
  private final int[] guards;
  private final ListMultimap<Integer, List<Expr>> found = ArrayListMultimap.create();
  private final IdentityHashMap<Expr, Boolean> onStateAlone = new IdentityHashMap<>();
  private double cost;

  /** Finds none if writing the rules out would take long, and in a POMDP uses no guard. */
  public IdleActions(Instance instance, Rules rules, BaseGroundedModel grounded) {
    this.instance = instance;
    Layout layout = instance.layout();
    ActionSpace space = grounded.actionRows().space();
    rowShifts = new int[instance.domain().fluents().size()];
    for (Fluent action : instance.domain().fluents(Fluent.Kind.ACTION)) {
      rowShifts[action.index()] =
          (int) space.firstRow(grounded.model().predicateIndex(action.name()))
              - layout.offset(action, false);
    }
    neverRead.set(0, (int) space.size());
    Grounder grounder = new Grounder(instance);
    try {
      rules.cpfs().forEach(cpf -> scan(cpf.formula(), cpf.parameters(), grounder));
      Iterables.concat(List.of(rules.reward()), rules.preconditions())
          .forEach(formula -> scan(formula, List.of(), grounder));
    } catch (BadInputException tooLarge) {
      cost = MOST_COST;
    }
    found.keySet().removeIf(unguarded::get);
    if (cost >= MOST_COST) {
      neverRead.clear();
    }
    boolean usable =
        cost < MOST_COST && found.size() <= MOST_GUARDS && !instance.domain().isPartiallyObserved();
    conditions = new GroundConditions(instance);
    guarded = usable ? Ints.toArray(found.keySet()) : new int[0];
    guards =
        Arrays.stream(guarded)
            .map(
                row ->
                    conditions.number(
                        new Expr.Junction(
                            false,
                            found.get(row).stream()
                                .<Expr>map(guard -> new Expr.Junction(true, guard))
                                .distinct()
                                .toList())))
            .toArray();
    found.clear();
    onStateAlone.clear();
  }

  public boolean dependOnState() {
    return guards.length > 0;
  }

  /** Their rows in the action space, in the state that a frame holds. */
  public BitSet in(Frame frame) {
    BitSet idle = (BitSet) neverRead.clone();
    IntPredicate holds = conditions.in(frame);
    try {
      for (int i = 0; i < guarded.length; i++) {
        idle.set(guarded[i], !holds.test(guards[i]));
      }
      return idle;
    } catch (EvaluationFailure outOfItsContext) {
      return neverRead;
    }
  }

  private void scan(Formula formula, List<Expr.Variable> parameters, Grounder grounder) {
    if (formula.expr().nodes().stream().anyMatch(IdleActions::isAction)) {
      cost += Cost.of(formula.expr(), instance.layout().bindings(parameters), instance.layout());
      if (cost < MOST_COST) {
        grounder.forEach(formula, parameters, ground -> walk(ground, List.of()));
      }
    }
  }

  private void walk(Expr expr, List<Expr> guard) {
    if (isOnStateAlone(expr)) {
      return;
    }
    if (expr instanceof Expr.Read read && isAction(read)) {
      for (int cell : Grounder.cells(read, instance.layout())) {
        int row = cell + rowShifts[read.fluent().index()];
        neverRead.clear(row);
        if (guard.isEmpty()) {
          unguarded.set(row);
        } else {
          found.put(row, guard);
        }
      }
    }
    if (expr instanceof Expr.If branch && isOnStateAlone(branch.condition())) {
      walk(branch.then(), with(branch.condition(), true, guard));
      walk(branch.otherwise(), with(branch.condition(), false, guard));
      return;
    }
    List<Expr> inner = guard;
    if (expr instanceof Expr.Junction junction) {
      List<Expr> known = junction.children().stream().filter(this::isOnStateAlone).toList();
      inner = known.isEmpty() ? guard : with(junction.with(known), junction.all(), guard);
    }
    for (Expr child : expr.children()) {
      walk(child, inner);
    }
  }

  /** The innermost condition comes first, since it is the likeliest to fail. */
  private static List<Expr> with(Expr condition, boolean value, List<Expr> guard) {
    return ImmutableList.<Expr>builder()
        .add(value ? condition : Expr.Apply.of(Operator.NOT, condition))
        .addAll(guard)
        .build();
  }

  private boolean isOnStateAlone(Expr expr) {
    Boolean known = onStateAlone.get(expr);
    if (known == null) {
      known =
          !(expr instanceof Expr.Draw
                  || expr instanceof Expr.ArrayCall
                  || (expr instanceof Expr.Read read
                      && (read.primed()
                          || (read.fluent().kind() != Fluent.Kind.STATE
                              && read.fluent().kind() != Fluent.Kind.CONSTANT))))
              && expr.children().stream().allMatch(this::isOnStateAlone);
      onStateAlone.put(expr, known);
    }
    return known;
  }

  private static boolean isAction(Expr expr) {
    return expr instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.ACTION;
  }
}
