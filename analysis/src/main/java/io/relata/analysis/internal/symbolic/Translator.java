package io.relata.analysis.internal.symbolic;

import com.google.common.collect.Iterables;
import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import io.relata.analysis.internal.cases.Work;
import io.relata.compiler.shared.Grounder;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import io.relata.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Makes a diagram of one ground formula. Each of its draws becomes a discrete variable. */
final class Translator {
  private static final int HIGHEST_POWER = 8;

  private final InstanceRules rules;
  private final Variables variables;
  private final Algebra algebra;
  private final Position position;
  private final IdentityHashMap<Expr, Node> known = new IdentityHashMap<>();
  private final Map<Integer, Node> sites = new HashMap<>();
  private final List<List<Node>> draws = new ArrayList<>();

  private Translator(InstanceRules rules, Variables variables, Algebra algebra, Position position) {
    this.rules = rules;
    this.variables = variables;
    this.algebra = algebra;
    this.position = position;
  }

  /**
   * @throws BadInputException at the position, if the formula is no piecewise polynomial
   */
  static SymbolicOutcome translate(
      Expr ground, Position position, InstanceRules rules, Variables variables, Algebra algebra) {
    Translator translator = new Translator(rules, variables, algebra, position);
    Node value = algebra.tidy(translator.of(ground));
    if (value.nodes().contains(Node.NONE)) {
      throw translator.refusal("this is not a finite number in some states");
    }
    return new SymbolicOutcome(value, translator.firstDraw(), translator.draws);
  }

  private int firstDraw() {
    return rules.instance().layout().cellCount();
  }

  private Node of(Expr expr) {
    Node node = known.get(expr);
    if (node == null) {
      node = Work.checked(build(expr));
      known.put(expr, node);
    }
    return node;
  }

  private Node build(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant(constant.number());
    }
    if (expr instanceof Expr.If branch) {
      return algebra.choose(of(branch.condition()), of(branch.then()), of(branch.otherwise()));
    }
    if (expr instanceof Expr.Junction junction) {
      Node truth = junction.all() ? algebra.one : algebra.zero;
      for (Expr child : junction.children()) {
        truth =
            Work.checked(
                junction.all()
                    ? algebra.choose(truth, of(child), algebra.zero)
                    : algebra.choose(truth, algebra.one, of(child)));
      }
      return truth;
    }
    if (expr instanceof Expr.Apply apply) {
      return apply(apply);
    }
    if (expr instanceof Expr.Draw draw) {
      if (draw.distribution() != Distribution.BERNOULLI) {
        throw refusal(
            draw.distribution().keyword()
                + " cannot be summed out; only Bernoulli and Discrete can");
      }
      Node chance = of(draw.children().get(0));
      return draw(draw.site(), List.of(algebra.minus(algebra.one, chance), chance));
    }
    if (expr instanceof Expr.ArrayCall call) {
      if (call.function() != ArrayFunction.DISCRETE
          && call.function() != ArrayFunction.UNNORMALISED_DISCRETE) {
        throw refusal(call.function() + " is not supported");
      }
      List<Node> weights = call.children().stream().map(this::of).toList();
      Node total = weights.stream().reduce(algebra.zero, algebra::plus);
      return draw(call.site(), weights.stream().map(weight -> divide(weight, total)).toList());
    }
    return read(expr);
  }

  private Node constant(double number) {
    return Double.isFinite(number)
        ? algebra.diagrams.leaf(Polynomial.of(Rationals.intended(number)))
        : Node.NONE;
  }

  private Node draw(Expr.Site site, List<Node> chances) {
    return sites.computeIfAbsent(
        site.id(),
        id -> {
          draws.add(chances);
          return algebra.discrete(firstDraw() + draws.size() - 1, chances.size());
        });
  }

  /** A fluent or a table. An argument that is itself a fluent is tried at each of its values. */
  private Node read(Expr expr) {
    int open = Iterables.indexOf(expr.children(), child -> !(child instanceof Expr.Constant));
    if (open < 0) {
      int cell = Grounder.cells((Expr.Read) expr, rules.instance().layout())[0];
      int outcomes = variables.outcomes(expr.type());
      return outcomes > 0
          ? algebra.discrete(cell, outcomes)
          : algebra.diagrams.leaf(Polynomial.variable(cell));
    }
    Expr argument = expr.children().get(open);
    Node result = Node.NONE;
    for (int value = 0; value < variables.outcomes(argument.type()); value++) {
      List<Expr> arguments = new ArrayList<>(expr.children());
      arguments.set(open, new Expr.Constant(argument.type(), value));
      result =
          algebra.choose(
              algebra.equal(of(argument), algebra.diagrams.constant(value)),
              of(rules.fold(expr.with(arguments), Map.of())),
              result);
    }
    return result;
  }

  private Node apply(Expr.Apply apply) {
    Node a = of(apply.first());
    Node b = apply.children().size() > 1 ? of(apply.second()) : algebra.zero;
    if (isInfinite(apply.first()) || (apply.children().size() > 1 && isInfinite(apply.second()))) {
      return withInfinity(apply, isInfinite(apply.first()) ? b : a);
    }
    return switch (apply.operator()) {
      case TO_INT, TO_REAL -> a;
      case NOT -> algebra.minus(algebra.one, a);
      case ADD_INT, ADD_REAL -> algebra.plus(a, b);
      case SUBTRACT_INT, SUBTRACT_REAL -> algebra.minus(a, b);
      case MULTIPLY_INT, MULTIPLY_REAL -> algebra.times(a, b);
      case DIVIDE -> divide(a, b);
      case NEGATE_INT, NEGATE_REAL -> algebra.minus(algebra.zero, a);
      case ABS_INT, ABS_REAL ->
          algebra.choose(algebra.exceeds(a, b, false), a, algebra.minus(b, a));
      case SGN -> algebra.minus(algebra.exceeds(a, b, true), algebra.exceeds(b, a, true));
      case MAX_INT, MAX_REAL -> algebra.choose(algebra.exceeds(a, b, false), a, b);
      case MIN_INT, MIN_REAL -> algebra.choose(algebra.exceeds(a, b, false), b, a);
      case EQUAL_INT, EQUAL_REAL -> algebra.equal(a, b);
      case LESS_INT, LESS_REAL -> algebra.exceeds(b, a, true);
      case AT_MOST_INT, AT_MOST_REAL -> algebra.exceeds(b, a, false);
      default -> algebra.combine(a, b, (x, y) -> other(apply, x, y));
    };
  }

  private static boolean isInfinite(Expr expr) {
    return expr instanceof Expr.Constant constant && Double.isInfinite(constant.number());
  }

  /** A bound such as pos-inf is no bound. Any finite number stands for the other operand. */
  private Node withInfinity(Expr.Apply apply, Node finite) {
    double result =
        evaluate(
            apply,
            isInfinite(apply.first()) ? ((Expr.Constant) apply.first()).number() : 1,
            isInfinite(apply.first()) ? 1 : ((Expr.Constant) apply.second()).number());
    boolean picks = apply.operator() == Operator.MIN_REAL || apply.operator() == Operator.MAX_REAL;
    return picks && result == 1 ? finite : constant(result);
  }

  private Node divide(Node a, Node b) {
    return algebra.combine(
        a,
        b,
        (x, y) -> {
          if (!y.isConstant()) {
            throw refusal("this divides by a number of the state or the action");
          }
          return y.equals(Polynomial.ZERO)
              ? Node.NONE
              : algebra.diagrams.leaf(x.times(y.constant().reciprocal()));
        });
  }

  /** Any function is fine where only discrete variables decide its operands. */
  private Node other(Expr.Apply apply, Polynomial x, Polynomial y) {
    if (x.isConstant() && y.isConstant()) {
      return constant(
          evaluate(apply, Rationals.toDouble(x.constant()), Rationals.toDouble(y.constant())));
    }
    String name = apply.operator().name().replaceFirst("_(INT|REAL)$", "").toLowerCase(Locale.ROOT);
    Polynomial power = Polynomial.ONE;
    for (int exponent = 0; name.equals("pow") && exponent <= HIGHEST_POWER; exponent++) {
      if (y.equals(Polynomial.of(exponent))) {
        return algebra.diagrams.leaf(power);
      }
      power = power.times(x);
    }
    throw refusal(name + " of a number of the state or the action is no piecewise polynomial");
  }

  private static double evaluate(Expr.Apply apply, double a, double b) {
    Type operands = apply.first().type();
    return apply
        .type()
        .decode(apply.operator().function().applyAsLong(operands.encode(a), operands.encode(b)));
  }

  private BadInputException refusal(String why) {
    return position.error(SymbolicStep.REFUSED + why);
  }
}
