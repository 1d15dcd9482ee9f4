package io.relata.compiler.internal.interpret;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.step.Frame;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Says which binding and which values make a condition false. */
public final class Witness {
  private static final int MOST_VALUES = 12;
  private static final int MOST_NODES = 1_000_000;

  private final Instance instance;
  private final Layout layout;
  private final Evaluator evaluator;
  private final List<String> binding = new ArrayList<>();
  private final Set<String> telling = new LinkedHashSet<>();
  private final Set<String> others = new LinkedHashSet<>();
  private boolean withActions = true;
  private int visited;

  private Witness(Instance instance, Frame frame) {
    this.instance = instance;
    layout = instance.layout();
    evaluator = new Evaluator(instance, frame);
  }

  /** Such as {@code " for ?e = e0, where open(e0) = true, close(e0) = true"}. */
  public static String of(Expr condition, Instance instance, Frame frame) {
    Witness witness = new Witness(instance, frame);
    try {
      witness.collect(witness.narrow(condition));
    } catch (EvaluationFailure inPartThatWasSkipped) {
      witness.others.add("...");
    }
    return (witness.binding.isEmpty() ? "" : " for " + String.join(", ", witness.binding))
        + witness.values();
  }

  /**
   * Such as {@code ", where full(j1) = false"}: all that a condition reads, but for the actions.
   */
  public static String ofState(Expr condition, Instance instance, Frame frame) {
    Witness witness = new Witness(instance, frame);
    witness.withActions = false;
    try {
      witness.collect(condition);
    } catch (EvaluationFailure inPartThatWasSkipped) {
      witness.others.add("...");
    }
    return witness.values();
  }

  private String values() {
    List<String> values = ImmutableList.copyOf(Iterables.concat(telling, others));
    return (values.isEmpty()
            ? ""
            : ", where " + String.join(", ", Iterables.limit(values, MOST_VALUES)))
        + (values.size() > MOST_VALUES ? ", ..." : "");
  }

  /** Goes down through "forall" and "and" to the first part that fails, binding its variables. */
  private Expr narrow(Expr condition) {
    if (condition instanceof Expr.Aggregate all && all.reduction() == Reduction.FORALL) {
      evaluator.forEach(all, () -> evaluator.test(all.body()));
      all.variables()
          .forEach(
              variable ->
                  binding.add(
                      variable.name()
                          + " = "
                          + layout.value(variable.type(), evaluator.evaluate(variable))));
      return narrow(all.body());
    }
    if (condition instanceof Expr.Junction all && all.all()) {
      return narrow(
          all.children().stream()
              .filter(part -> !evaluator.test(part))
              .findFirst()
              .orElse(Expr.Constant.FALSE));
    }
    return condition;
  }

  private void collect(Expr expr) {
    visited++;
    if (expr instanceof Expr.Aggregate aggregate) {
      evaluator.forEach(
          aggregate,
          () -> {
            collect(aggregate.body());
            return visited < MOST_NODES;
          });
    } else if (!(expr instanceof Expr.ArrayCall)) {
      expr.children().forEach(this::collect);
    }
    if (expr instanceof Expr.Read read
        && (withActions || read.fluent().kind() != Fluent.Kind.ACTION)) {
      long bits = evaluator.evaluate(read);
      // In a large sum, the values that are not at their defaults are the news.
      Set<String> values = bits == instance.initial(read.fluent()) ? others : telling;
      if (values.size() <= MOST_VALUES) {
        values.add(
            layout.name(read.fluent(), false, evaluator.index(read.children()))
                + " = "
                + layout.value(read.type(), bits));
      }
    }
  }
}
