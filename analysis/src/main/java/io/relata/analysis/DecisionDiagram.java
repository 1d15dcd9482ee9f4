package io.relata.analysis;

import com.google.common.collect.Lists;
import io.relata.analysis.internal.exact.Chances;
import io.relata.analysis.internal.exact.DrawTree;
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
import io.relata.rddl.GroundFluent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One ground formula, split on one test after another until only a distribution or a sum of numbers
 * is left. Equal parts are shared, and a test whose outcomes agree is dropped.
 */
final class DecisionDiagram {
  private static final int MOST_SPLITS = 100_000;

  private final Layout layout;
  private final InstanceRules internals;
  private final Frame frame;
  private final DrawTree draws;
  private final ExprText text;
  private final Formula formula;
  private final List<Expr.Variable> parameters;
  private final int[] arguments;
  private final Map<Expr, Integer> built = new HashMap<>();
  private final DiagramPicture picture = new DiagramPicture();

  DecisionDiagram(InstanceRules internals, GroundFluent fluent) {
    Instance instance = internals.instance();
    layout = instance.layout();
    this.internals = internals;
    frame = new Frame(instance);
    draws = new DrawTree(internals, frame);
    text = new ExprText(layout);
    Optional<Cpf> cpf =
        internals.rules().cpfs().stream()
            .filter(one -> one.fluent().name().equals(fluent.grounding().predicate()))
            .findFirst();
    formula = cpf.map(Cpf::formula).orElse(internals.rules().reward());
    parameters = cpf.map(Cpf::parameters).orElse(List.of());
    arguments =
        IntStream.range(0, parameters.size())
            .map(
                i ->
                    layout
                        .members(parameters.get(i).type())
                        .indexOf(fluent.grounding().arguments().get(i)))
            .toArray();
    try {
      build(new Grounder(instance).ground(formula, parameters, arguments), true);
    } catch (EvaluationFailure e) {
      throw formula.position().error("in " + fluent + ", " + e.getMessage());
    }
  }

  /** The root is its last node. */
  Picture picture() {
    return picture.picture();
  }

  /** While {@code inFrame}, the frame's cells hold the outcome of every test so far. */
  private int build(Expr expr, boolean inFrame) {
    Integer known = built.get(expr);
    if (known != null) {
      return known;
    }
    if (built.size() > MOST_SPLITS) {
      throw new EvaluationFailure(
          "the diagram passes the limit of 100,000 cases; it reads too many fluents");
    }
    Optional<Expr> test = nextTest(expr);
    int node =
        test.isEmpty() ? picture.result(result(expr, inFrame)) : split(expr, test.get(), inFrame);
    built.put(expr, node);
    return node;
  }

  private int split(Expr expr, Expr test, boolean inFrame) {
    List<Integer> children = new ArrayList<>();
    for (int value = 0; value < (test.type().isBool() ? 2 : layout.size(test.type())); value++) {
      if (test instanceof Expr.Read read) {
        frame.cells()[cell(read)] = value;
      }
      children.add(
          build(
              internals.fold(expr, Map.of(test, new Expr.Constant(test.type(), value))),
              inFrame && test instanceof Expr.Read));
    }
    return picture.test(
        text.of(test), children, value -> layout.value(test.type(), value).toString());
  }

  /** Fluents in one fixed order, the actions first; then comparisons of numbers. */
  private Optional<Expr> nextTest(Expr expr) {
    return Grounder.reads(expr).stream()
        .filter(
            read ->
                (read.type().isBool() || read.type().isSymbolic())
                    && read.children().stream().allMatch(Expr.Constant.class::isInstance))
        .min(
            Comparator.<Expr.Read, Boolean>comparing(
                    read -> read.fluent().kind() != Fluent.Kind.ACTION)
                .thenComparing(this::cell))
        .<Expr>map(read -> read)
        .or(
            () ->
                Lists.reverse(expr.nodes()).stream()
                    .filter(
                        node ->
                            node instanceof Expr.Apply
                                && node.type().isBool()
                                && node.nodes().stream().noneMatch(Expr::draws))
                    .findFirst());
  }

  private int cell(Expr.Read read) {
    return Grounder.cells(read, layout)[0];
  }

  private String result(Expr expr, boolean inFrame) {
    if (!inFrame
        || !Grounder.reads(expr).isEmpty()
        || !expr.nodes().stream().allMatch(DrawTree::canList)
        || expr.nodes().stream().anyMatch(node -> node instanceof Expr.Draw && node.type().isInt())
        || expr instanceof Expr.Constant) {
      return text.of(expr);
    }
    Chances chances = draws.chances(formula.expr(), parameters, arguments);
    IntFunction<String> value = i -> text.of(new Expr.Constant(expr.type(), chances.values()[i]));
    return chances.size() == 1
        ? value.apply(0)
        : expr.type().isBool()
            ? "Bernoulli(" + ExprText.number(chances.probability(1)) + ")"
            : IntStream.range(0, chances.size())
                .mapToObj(i -> value.apply(i) + ": " + ExprText.number(chances.probabilities()[i]))
                .collect(Collectors.joining(", ", "Discrete(", ")"));
  }
}
