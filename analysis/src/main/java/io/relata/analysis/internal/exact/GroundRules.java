package io.relata.analysis.internal.exact;

import io.relata.compiler.shared.Grounder;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.text.Position;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * An instance's CPFs and reward, one ground fluent at a time, as distributions given their parents.
 */
final class GroundRules {
  private static final int MOST_CACHED = 20_000;

  final Frame frame;
  final long[] cells;

  /** The state's and the intermediates', in the order of evaluation. */
  final List<Rule> transition = new ArrayList<>();

  final List<Rule> observation = new ArrayList<>();

  /** The reward is the sum of these times their weights. Apart, each has few parents. */
  final List<Rule> rewards = new ArrayList<>();

  private final Layout layout;
  private final DrawTree draws;

  /** How one cell, or one term of the reward, gets its value. */
  final class Rule {
    final int cell;
    final int[] parents;
    final double weight;
    final Formula formula;
    private final List<Expr.Variable> parameters;
    private final int[] arguments;
    private final Supplier<String> name;
    private final LongIndex seen = new LongIndex();
    private final List<Chances> cached = new ArrayList<>();

    private Rule(
        int cell,
        double weight,
        Formula formula,
        List<Expr.Variable> parameters,
        int[] arguments,
        Expr ground,
        Supplier<String> name) {
      this.cell = cell;
      this.weight = weight;
      this.formula = formula;
      this.parameters = parameters;
      this.arguments = arguments;
      this.name = name;
      parents =
          Grounder.reads(ground).stream()
              .flatMapToInt(read -> Arrays.stream(Grounder.cells(read, layout)))
              .distinct()
              .toArray();
    }

    /** Given the values that its parents have in the frame now. */
    Chances chances() {
      long key = 0;
      for (int parent : parents) {
        key = Seeds.mix(key + Seeds.GOLDEN + cells[parent]);
      }
      int known = seen.get(key, -1);
      if (known >= 0) {
        return cached.get(known);
      }
      try {
        Chances chances = draws.chances(formula.expr(), parameters, arguments);
        if (cached.size() < MOST_CACHED) {
          seen.put(key, cached.size());
          cached.add(chances);
        }
        return chances;
      } catch (EvaluationFailure e) {
        throw formula.position().error("in " + name.get() + ", " + e.getMessage());
      }
    }
  }

  GroundRules(InstanceRules internals) {
    Instance instance = internals.instance();
    layout = instance.layout();
    frame = new Frame(instance);
    cells = frame.cells();
    draws = new DrawTree(internals, frame);
    Grounder grounder = new Grounder(instance);
    for (Cpf cpf : internals.rules().cpfs()) {
      List<Rule> rules = cpf.fluent().kind() == Fluent.Kind.OBSERVED ? observation : transition;
      int first = rules.size();
      grounder.forEach(
          cpf.formula(),
          cpf.parameters(),
          ground -> {
            int index = rules.size() - first;
            rules.add(
                new Rule(
                    layout.offset(cpf.fluent(), cpf.primed()) + index,
                    1,
                    cpf.formula(),
                    cpf.parameters(),
                    layout.arguments(cpf.fluent(), index),
                    ground,
                    () -> layout.name(cpf.fluent(), cpf.primed(), index)));
          });
    }
    Formula reward = internals.rules().reward();
    grounder.forEach(
        reward,
        List.of(),
        ground -> {
          // A ground draw cannot be evaluated, so such a reward stays whole.
          if (reward.expr().nodes().stream()
              .anyMatch(node -> node instanceof Expr.Draw || node instanceof Expr.ArrayCall)) {
            rewards.add(new Rule(-1, 1, reward, List.of(), new int[0], ground, () -> "the reward"));
          } else {
            split(ground, 1, reward.position());
          }
        });
  }

  private void split(Expr sum, double weight, Position position) {
    if (sum instanceof Expr.Apply apply && apply.operator().name().matches("(ADD|SUBTRACT)_.*")) {
      split(apply.first(), weight, position);
      split(apply.second(), apply.operator().name().startsWith("ADD") ? weight : -weight, position);
    } else if (sum instanceof Expr.Apply apply
        && apply.operator().name().matches("TO_.*|NEGATE_.*")) {
      split(apply.first(), apply.operator().name().startsWith("TO") ? weight : -weight, position);
    } else if (sum instanceof Expr.Apply apply
        && apply.operator().isProduct()
        && apply.first() instanceof Expr.Constant factor
        && Double.isFinite(factor.number())) {
      split(apply.second(), weight * factor.number(), position);
    } else {
      rewards.add(
          new Rule(
              -1,
              weight,
              new Formula(sum, position),
              List.of(),
              new int[0],
              sum,
              () -> "the reward"));
    }
  }

  /** Refuses an instance whose states cannot be listed, before any work is done. */
  static void checkDiscrete(Instance instance) {
    for (Fluent fluent : instance.domain().fluents()) {
      if (fluent.range().isReal()
          && Set.of(Fluent.Kind.STATE, Fluent.Kind.ACTION, Fluent.Kind.OBSERVED)
              .contains(fluent.kind())) {
        throw fluent
            .position()
            .error(
                "the problem is continuous: "
                    + fluent.signature()
                    + " is real, with "
                    + instance.layout().count(fluent)
                    + " grounding(s). Exact answers need boolean, enum and bounded integer"
                    + " fluents; solve --symbolic takes real ones");
      }
    }
    for (Formula condition : instance.rules().conditions()) {
      if (condition.expr().nodes().stream().anyMatch(Expr::draws)) {
        throw condition
            .position()
            .error("exact answers need conditions that draw no random number");
      }
    }
  }
}
