package io.relata.compiler.shared;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.ImmutableLongArray;
import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.internal.optimise.Folder;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.step.Frame;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Threshold;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An instance's preconditions, written out for every object and split into their conjuncts. */
public final class Preconditions {
  private final Instance instance;
  private final long[] rowShifts;
  private final Set<Expr> withActions = Sets.newIdentityHashSet();
  private final List<Expr> varying = new ArrayList<>();
  // The parts of varying conjuncts that read no state, and so are translated once.
  private final IdentityHashMap<Expr, Threshold> translated = new IdentityHashMap<>();
  private final Translation fixed;
  private final int[] stateCells;
  private boolean untranslated;
  private boolean untranslatedReadsState;

  /**
   * Constraints that every legal action meets.
   *
   * @param exact whether an action that meets them is sure to be legal
   */
  public record Translation(List<Threshold> constraints, boolean exact) {}

  public Preconditions(Instance instance, List<Formula> formulas, BaseGroundedModel grounded) {
    this.instance = instance;
    rowShifts = new long[instance.domain().fluents().size()];
    ActionSpace space = grounded.actionRows().space();
    for (Fluent action : instance.domain().fluents(Fluent.Kind.ACTION)) {
      rowShifts[action.index()] = space.firstRow(grounded.model().predicateIndex(action.name()));
    }
    List<Expr> conjuncts = new ArrayList<>();
    Grounder grounder = new Grounder(instance);
    for (Formula formula : formulas) {
      try {
        grounder.forEach(formula, List.of(), ground -> split(ground, conjuncts));
      } catch (BadInputException tooLarge) {
        leaveOut(formula.expr());
      }
    }
    List<Expr> constant = new ArrayList<>();
    Set<Expr.Read> never = ruledOut(conjuncts);
    Map<Expr, Expr.Constant> known =
        Maps.toMap(ImmutableSet.<Expr>copyOf(never), read -> Expr.Constant.FALSE);
    Folder folder = new Folder(instance);
    for (Expr whole : conjuncts) {
      Expr conjunct = known.isEmpty() ? whole : folder.foldAll(whole, known);
      markActions(conjunct);
      (readsState(conjunct) ? varying : constant).add(conjunct);
    }
    stateCells =
        varying.stream()
            .flatMap(conjunct -> Grounder.reads(conjunct).stream())
            .filter(read -> read.fluent().kind() != Fluent.Kind.ACTION)
            .flatMapToInt(read -> IntStream.of(Grounder.cells(read, instance.layout())))
            .distinct()
            .toArray();
    Frame frame = new Frame(instance);
    for (Expr conjunct : Iterables.filter(varying, Expr.Junction.class)) {
      for (Expr part : conjunct.children()) {
        if (!readsState(part)) {
          Translation alone = translate(List.of(part), frame);
          if (alone.exact()) {
            translated.put(part, Threshold.all(alone.constraints()));
          }
        }
      }
    }
    Translation translation = translate(constant, frame);
    Threshold.Sum none = new Threshold.Sum();
    Evaluator evaluator = new Evaluator(instance, frame);
    never.forEach(
        read -> none.add(rowShifts[read.fluent().index()] + evaluator.index(read.children()), 1));
    fixed =
        new Translation(
            Stream.concat(translation.constraints().stream(), Stream.of(none.within(0, 0)))
                .filter(constraint -> constraint != Threshold.TRUE)
                .toList(),
            translation.exact() && !untranslated);
  }

  private void split(Expr ground, List<Expr> conjuncts) {
    if (ground instanceof Expr.Junction junction && junction.all()) {
      junction.children().forEach(part -> split(part, conjuncts));
    } else if (ground.nodes().stream()
        .anyMatch(node -> node instanceof Expr.Draw || node instanceof Expr.ArrayCall)) {
      leaveOut(ground);
    } else {
      conjuncts.add(ground);
    }
  }

  /**
   * The actions that constants rule out. Of one along a relation that is nearly all, so they get
   * one constraint together, and no state's work is spent on them.
   */
  private static Set<Expr.Read> ruledOut(List<Expr> conjuncts) {
    Set<Expr.Read> never = new LinkedHashSet<>();
    for (Expr conjunct : conjuncts) {
      if (conjunct instanceof Expr.Apply not
          && not.operator() == Operator.NOT
          && not.first() instanceof Expr.Read read
          && read.fluent().kind() == Fluent.Kind.ACTION
          && read.children().stream().allMatch(Expr.Constant.class::isInstance)) {
        never.add(read);
      }
    }
    return never;
  }

  private void leaveOut(Expr expr) {
    untranslated = true;
    untranslatedReadsState |= readsState(expr);
  }

  private static boolean readsState(Expr expr) {
    return Grounder.reads(expr).stream()
        .anyMatch(read -> read.fluent().kind() == Fluent.Kind.STATE);
  }

  private boolean markActions(Expr expr) {
    boolean found = expr instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.ACTION;
    for (Expr child : expr.children()) {
      found |= markActions(child);
    }
    if (found) {
      withActions.add(expr);
    }
    return found;
  }

  /** Whether the same actions are not legal in every state. */
  public boolean dependOnState() {
    return !varying.isEmpty() || untranslatedReadsState;
  }

  /** The part that holds in every state. */
  public Translation fixed() {
    return fixed;
  }

  /** All that {@link #in} reads of a frame. */
  public ImmutableLongArray inputs(Frame frame) {
    ImmutableLongArray.Builder values = ImmutableLongArray.builder(stateCells.length);
    for (int cell : stateCells) {
      values.add(frame.cells()[cell]);
    }
    return values.build();
  }

  /** All of them, in the state that a frame holds. */
  public Translation in(Frame frame) {
    Translation now = translate(varying, frame);
    return new Translation(
        ImmutableList.copyOf(Iterables.concat(fixed.constraints(), now.constraints())),
        fixed.exact() && now.exact());
  }

  private Translation translate(List<Expr> conjuncts, Frame frame) {
    Lineariser lineariser =
        new Lineariser(new Evaluator(instance, frame), withActions, translated, rowShifts);
    List<Threshold> constraints = new ArrayList<>();
    boolean complete = true;
    for (Expr conjunct : conjuncts) {
      try {
        Threshold constraint = lineariser.condition(conjunct);
        if (constraint != Threshold.TRUE) {
          constraints.add(constraint);
        }
      } catch (EvaluationFailure notLinear) {
        complete = false;
      }
    }
    return new Translation(constraints, complete && !lineariser.mayRoundOtherwise());
  }
}
