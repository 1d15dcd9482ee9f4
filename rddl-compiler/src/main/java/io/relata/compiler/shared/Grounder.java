package io.relata.compiler.shared;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.internal.optimise.Folder;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.text.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes an expression out for one binding: no variables, no aggregations, constants folded. Parts
 * may be shared. Draws and array calls only show what they read, and cannot be evaluated. Two have
 * one site only if they are the same draw.
 */
public final class Grounder {
  private final Folder folder;
  private final Evaluator evaluator;
  private final Map<List<Integer>, Integer> sites = new HashMap<>();
  private long terms;

  public Grounder(Instance instance) {
    folder = new Folder(instance);
    evaluator = new Evaluator(instance, new Frame(instance));
  }

  /** Hands over a formula's ground form for each binding of its parameters, in order. */
  public void forEach(Formula formula, List<Variable> parameters, Consumer<Expr> visitor) {
    try {
      evaluator.forEach(
          parameters,
          () -> {
            visitor.accept(ground(formula.expr()));
            return true;
          });
    } catch (EvaluationFailure e) {
      throw formula.position().error(requireNonNull(e.getMessage()));
    }
  }

  /** A formula's ground form for one binding of its parameters. */
  public Expr ground(Formula formula, List<Variable> parameters, int[] arguments) {
    for (int i = 0; i < arguments.length; i++) {
      evaluator.bindings()[parameters.get(i).slot()] = arguments[i];
    }
    return ground(formula.expr());
  }

  private Expr ground(Expr expr) {
    if (++terms > Limits.GROUND_TERMS) {
      throw new EvaluationFailure(
          "written out for every object, the rules pass the limit of "
              + Limits.count(Limits.GROUND_TERMS)
              + " terms here");
    }
    if (expr instanceof Variable variable) {
      return new Constant(variable.type(), evaluator.evaluate(variable));
    }
    if (expr instanceof Expr.Memo memo) {
      return ground(memo.body());
    }
    if (expr instanceof Expr.Aggregate aggregate) {
      return unroll(aggregate);
    }
    if (expr instanceof Expr.ArrayCall call) {
      return entries(call);
    }
    if (expr instanceof Expr.If branch) {
      Expr condition = ground(branch.condition());
      return condition instanceof Constant known
          ? ground(known.bits() != 0 ? branch.then() : branch.otherwise())
          : folder.fold(new Expr.If(condition, ground(branch.then()), ground(branch.otherwise())));
    }
    if (expr instanceof Expr.Junction junction) {
      List<Expr> operands = new ArrayList<>();
      for (Expr child : junction.children()) {
        Expr operand = ground(child);
        if (operand instanceof Constant known && (known.bits() != 0) != junction.all()) {
          return known;
        }
        operands.add(operand);
      }
      return folder.fold(junction.with(operands));
    }
    if (expr instanceof Expr.Draw draw) {
      return folder.fold(
          new Expr.Draw(
              draw.distribution(), draw.map(this::ground).children(), ground(draw.site())));
    }
    return folder.fold(expr.map(this::ground));
  }

  private Expr.Site ground(Expr.Site site) {
    List<Integer> key = new ArrayList<>(List.of(site.id()));
    site.key().forEach(variable -> key.add(evaluator.bindings()[variable.slot()]));
    return new Expr.Site(
        sites.computeIfAbsent(key, unseen -> sites.size()), List.of(), site.position());
  }

  private Expr unroll(Expr.Aggregate aggregate) {
    Reduction reduction = aggregate.reduction();
    Type type = aggregate.body().type();
    Constant neutral = reduction.neutral(type);
    List<Expr> parts = new ArrayList<>();
    evaluator.forEach(
        aggregate,
        () -> {
          Expr part = ground(aggregate.body());
          return (!reduction.picksBinding() && neutral.equals(part)) || parts.add(part);
        });
    if (reduction.picksBinding()) {
      return best(aggregate, parts, 0).winner();
    }
    if (type.isBool()) {
      return folder.fold(new Expr.Junction(reduction == Reduction.FORALL, parts));
    }
    return parts.isEmpty() ? neutral : combine(reduction.operator(type), parts);
  }

  /** A balanced tree, so that a long sum is not deep. */
  private Expr combine(Operator operator, List<Expr> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : folder.fold(
            Expr.Apply.of(
                operator,
                combine(operator, parts.subList(0, half)),
                combine(operator, parts.subList(half, parts.size()))));
  }

  private record Best(Expr winner, Expr value) {}

  private Best best(Expr.Aggregate aggregate, List<Expr> parts, int first) {
    int half = parts.size() / 2;
    if (half == 0) {
      return new Best(new Constant(aggregate.type(), first), parts.get(0));
    }
    Best left = best(aggregate, parts.subList(0, half), first);
    Best right = best(aggregate, parts.subList(half, parts.size()), first + half);
    boolean least = aggregate.reduction() == Reduction.ARGMIN;
    Type type = left.value().type();
    Expr rightWins =
        folder.fold(
            Expr.Apply.of(
                aggregate.reduction().operator(type),
                (least ? right : left).value(),
                (least ? left : right).value()));
    return new Best(
        folder.fold(new Expr.If(rightWins, right.winner(), left.winner())),
        folder.fold(
            Expr.Apply.of(
                (least ? Reduction.MIN : Reduction.MAX).operator(type),
                left.value(),
                right.value())));
  }

  private Expr entries(Expr.ArrayCall call) {
    int[] outer = evaluator.bindings().clone();
    List<Expr> entries = new ArrayList<>();
    for (int input = 0; input < call.children().size(); input++) {
      Expr element = call.children().get(input);
      evaluator.forEach(call.axes().get(input), () -> entries.add(ground(element)));
    }
    System.arraycopy(outer, 0, evaluator.bindings(), 0, outer.length);
    return new Expr.ArrayCall(
        call.function(), call.type(), entries, call.axes(), call.entry(), ground(call.site()));
  }

  /** The reads in a ground expression, each node once. */
  public static List<Expr.Read> reads(Expr ground) {
    Set<Expr> seen = Sets.newIdentityHashSet();
    List<Expr> nodes = new ArrayList<>(List.of(ground));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.get(i).children().stream()
          .filter(child -> !(child instanceof Expr.Leaf) && seen.add(child))
          .forEach(nodes::add);
    }
    return nodes.stream()
        .filter(
            node -> node instanceof Expr.Read read && read.fluent().kind() != Fluent.Kind.CONSTANT)
        .map(Expr.Read.class::cast)
        .toList();
  }

  /** The cells that a ground read may touch: several, where an argument is itself a fluent. */
  public static int[] cells(Expr.Read read, Layout layout) {
    int[] indices = {0};
    for (Expr argument : read.children()) {
      int size = layout.size(argument.type());
      indices =
          Arrays.stream(indices)
              .flatMap(
                  index ->
                      argument instanceof Constant known
                          ? IntStream.of(index * size + (int) known.bits())
                          : IntStream.range(index * size, (index + 1) * size))
              .toArray();
    }
    return Arrays.stream(indices)
        .map(index -> layout.offset(read.fluent(), read.primed()) + index)
        .toArray();
  }
}
