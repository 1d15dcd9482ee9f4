package io.relata.compiler.internal.optimise;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Aggregate;
import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.FreeVariables;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Rules;
import io.relata.compiler.shared.ir.Support;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Folds constants, turns aggregations over constant relations into loops over their true tuples,
 * tabulates what never changes, and marks what would be computed again within a step.
 */
public final class RuleOptimiser {
  private static final int MOST_REMEMBERED = 1 << 20;
  private static final double WORTH_REMEMBERING = 24;

  private final Layout layout;
  private final Folder folder;
  private final Tabulator tabulator;
  private final Guards guards;
  private int memoCount;
  private long remembered;

  private RuleOptimiser(Instance instance) {
    layout = instance.layout();
    folder = new Folder(instance);
    tabulator = new Tabulator(instance);
    guards = new Guards(instance, tabulator);
  }

  /** Rules that give the same values. They may skip a term that would have been an error. */
  public static Rules optimise(Instance instance) {
    return Limits.withDeepStack(() -> instance.rules().map(new RuleOptimiser(instance)::formula));
  }

  private Formula formula(Formula formula, List<Variable> parameters) {
    double times = layout.bindings(parameters);
    Expr expr =
        remember(tabulate(sparse(folder.foldAll(formula.expr(), new IdentityHashMap<>()))), times);
    double cost = Cost.of(expr, times, layout);
    if (cost > Limits.OPERATIONS) {
      throw formula
          .position()
          .error(
              "this takes about "
                  + Limits.count(cost)
                  + " operations a step, past the limit of "
                  + Limits.count(Limits.OPERATIONS));
    }
    return new Formula(expr, formula.position());
  }

  private Expr sparse(Expr expr) {
    if (expr instanceof Aggregate aggregate && !aggregate.reduction().picksBinding()) {
      for (Constant usual : usualTerms(aggregate)) {
        Guard guard = guards.differs(aggregate.body(), usual.number());
        if (guard.alternatives().isEmpty()) {
          return usual;
        }
        Guard.Solution solution = guard.solve(aggregate.variables(), layout);
        if (solution != null) {
          return solution.relation().size() == 0 ? usual : skipping(aggregate, usual, solution);
        }
      }
    }
    return folder.fold(expr.map(this::sparse));
  }

  /** The values that most terms may have, such that those terms need no visit. */
  private static List<Constant> usualTerms(Aggregate aggregate) {
    if (aggregate.reduction() != Reduction.MIN && aggregate.reduction() != Reduction.MAX) {
      return List.of(aggregate.reduction().neutral(aggregate.type()));
    }
    // Where a double cannot tell two integers apart, a guard cannot either.
    return Stream.concat(
            aggregate.body() instanceof Expr.If branch
                ? Stream.of(branch.otherwise(), branch.then())
                : Stream.empty(),
            Stream.of(new Constant(aggregate.type(), 0)))
        .filter(Constant.class::isInstance)
        .map(Constant.class::cast)
        .filter(term -> term.type().isReal() || Math.abs(term.number()) < 0x1p53)
        .toList();
  }

  private Expr skipping(Aggregate aggregate, Constant usual, Guard.Solution solution) {
    Map<Boolean, List<Variable>> listed =
        aggregate.variables().stream()
            .collect(Collectors.partitioningBy(solution.relation().variables()::contains));
    List<Variable> covered = requireNonNull(listed.get(true));
    List<Variable> rest = requireNonNull(listed.get(false));
    IdentityHashMap<Expr, Constant> known = new IdentityHashMap<>();
    for (Guard.Atom atom : solution.certain()) {
      if (atom.source() != null) {
        known.put(atom.source(), atom.value() ? Constant.TRUE : Constant.FALSE);
      }
    }
    Expr body = folder.foldAll(aggregate.body(), known);
    Reduction reduction = aggregate.reduction();
    Support support = solution.relation().toSupport(covered);
    Expr visited =
        new Aggregate(
            reduction,
            covered,
            sparse(rest.isEmpty() ? body : new Aggregate(reduction, rest, body)),
            support);
    if (usual.equals(reduction.neutral(usual.type()))) {
      return visited;
    }
    // A least or greatest term may be one of those that were skipped.
    Expr anySkipped =
        Expr.Apply.of(
            Operator.LESS_INT,
            new Aggregate(Reduction.SUM, covered, new Constant(Type.INT, 1), support),
            Constant.of(Type.INT, layout.bindings(covered)));
    return Expr.Apply.of(
        reduction.operator(usual.type()),
        visited,
        new Expr.If(anySkipped, usual, reduction.neutral(usual.type())));
  }

  private Expr tabulate(Expr expr) {
    boolean plain =
        expr instanceof Expr.Leaf
            || (expr instanceof Expr.Read
                && expr.children().stream().allMatch(Expr.Leaf.class::isInstance));
    if (!plain && tabulator.isFixed(expr)) {
      List<Variable> free = FreeVariables.of(expr);
      long[] values = tabulator.values(expr, free);
      if (values != null) {
        return Arrays.stream(values).allMatch(bits -> bits == values[0])
            ? new Constant(expr.type(), values[0])
            : new Expr.Lookup(expr.type(), new ConstantTable(values), List.copyOf(free));
      }
    }
    return folder.fold(expr.map(this::tabulate));
  }

  private Expr remember(Expr expr, double times) {
    if (expr instanceof Aggregate) {
      List<Variable> key = FreeVariables.of(expr);
      double bindings = layout.bindings(key);
      if (2 * bindings <= times
          && remembered + bindings <= MOST_REMEMBERED
          && Cost.of(expr, 1, layout) >= WORTH_REMEMBERING) {
        remembered += (long) bindings;
        return new Expr.Memo(memoCount++, key, remember(expr, bindings));
      }
    }
    List<Expr> children = new ArrayList<>();
    for (Expr child : expr.children()) {
      children.add(remember(child, Cost.visits(expr, children.size(), times, layout)));
    }
    return expr.with(children);
  }
}
