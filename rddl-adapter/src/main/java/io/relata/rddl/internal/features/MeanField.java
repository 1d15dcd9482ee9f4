package io.relata.rddl.internal.features;

import static io.relata.wrappers.shared.Expressions.ONE;
import static io.relata.wrappers.shared.Expressions.ZERO;
import static io.relata.wrappers.shared.Expressions.call;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Name;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a rule's expected value in terms of the state, the constants and the action. Each draw is
 * replaced by its mean, and conditions are taken for independent. In a POMDP, it reads the state as
 * the {@link FactoredBelief} names it.
 */
final class MeanField {
  /** Stands for what has no such form. */
  static final Expression UNKNOWN = new Read("(unknown)", List.of());

  // Intermediate fluents are written out, which can double a rule's size at each level.
  private static final int MOST_NODES = 20_000;
  private static final int DEEPEST = 200;

  private final Map<Fluent, Cpf> cpfs;
  private final boolean isHidden;
  private int variables;
  private int nodes;
  private int depth;

  /** The expressions of a rule's variables by slot, and whether its state is the next one. */
  private record Scope(Map<Integer, Expression> slots, boolean isNext) {}

  MeanField(Domain domain) {
    isHidden = domain.isPartiallyObserved();
    cpfs = Maps.uniqueIndex(domain.rules().cpfs(), Cpf::fluent);
  }

  /** With a name that no other has. */
  Variable variable(Type type) {
    return new Variable("?v" + variables++, type.name());
  }

  /** In the next state, no action is taken. */
  Expression of(Formula formula, boolean inNextState) {
    nodes = 0;
    return of(formula.expr(), new Scope(Map.of(), inNextState));
  }

  /** An intermediate fluent's value, or a state fluent's next one. */
  Lambda of(Cpf cpf) {
    nodes = 0;
    List<Variable> parameters = cpf.fluent().parameters().stream().map(this::variable).toList();
    return new Lambda(parameters, written(cpf, List.copyOf(parameters), false));
  }

  private Expression written(Cpf cpf, List<Expression> arguments, boolean isNext) {
    Map<Integer, Expression> slots = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      slots.put(cpf.parameters().get(i).slot(), arguments.get(i));
    }
    return of(cpf.formula().expr(), new Scope(slots, isNext));
  }

  private Expression of(Expr expr, Scope scope) {
    if (++nodes > MOST_NODES || depth > DEEPEST || expr instanceof Expr.ArrayCall) {
      return UNKNOWN;
    }
    depth++;
    Expression result =
        expr instanceof Expr.Aggregate aggregate
            ? aggregate(aggregate, scope)
            : node(expr, expr.children().stream().map(child -> of(child, scope)).toList(), scope);
    depth--;
    return result;
  }

  private Expression node(Expr expr, List<Expression> parts, Scope scope) {
    if (expr instanceof Expr.Constant constant) {
      return value(constant.type(), constant.bits());
    } else if (expr instanceof Expr.Named named) {
      return new Name(named.name());
    } else if (expr instanceof Expr.Variable variable) {
      return requireNonNull(scope.slots().get(variable.slot()));
    } else if (expr instanceof Expr.Read read) {
      return read(read, parts, scope);
    } else if (expr instanceof Expr.Apply apply) {
      return applied(apply.operator(), parts.get(0), parts.get(parts.size() - 1));
    } else if (expr instanceof Expr.Junction junction) {
      return call(junction.all() ? Operation.AND : Operation.OR, parts);
    } else if (expr instanceof Expr.If) {
      // The mean of two objects is none.
      return expr.type().isSymbolic()
              && expr.nodes().stream().anyMatch(Expr::draws)
              && !(parts.get(0).equals(ZERO) || parts.get(0).equals(ONE))
          ? UNKNOWN
          : call(Operation.IF, parts);
    }
    return expr instanceof Expr.Draw draw ? mean(draw.distribution(), parts) : UNKNOWN;
  }

  private static Expression value(Type type, long bits) {
    return switch (type.kind()) {
      case ENUM -> new Name(type.values().get((int) bits));
      case OBJECT -> UNKNOWN;
      default -> new Literal(type.decode(bits) + 0);
    };
  }

  /** What an action is unless it is set. */
  static Expression unset(Fluent action) {
    return value(action.range(), action.initial());
  }

  private Expression read(Expr.Read read, List<Expression> arguments, Scope scope) {
    Fluent fluent = read.fluent();
    if (fluent.kind() == Fluent.Kind.ACTION && scope.isNext()) {
      return unset(fluent);
    }
    Cpf cpf = cpfs.get(fluent);
    if (isHidden && fluent.kind() == Fluent.Kind.STATE) {
      return new Read(
          (read.primed() ? FactoredBelief.PRIOR : FactoredBelief.BEFORE) + fluent.name(),
          arguments);
    }
    if (cpf != null && (!cpf.primed() || read.primed())) {
      return written(cpf, arguments, scope.isNext());
    }
    if (cpf != null && scope.isNext()) {
      return written(cpf, arguments, false);
    }
    return new Read(fluent.name(), arguments);
  }

  private Expression aggregate(Expr.Aggregate aggregate, Scope outer) {
    Map<Integer, Expression> slots = new HashMap<>(outer.slots());
    List<Variable> bound = new ArrayList<>();
    for (Expr.Variable variable : aggregate.variables()) {
      bound.add(variable(variable.type()));
      slots.put(variable.slot(), bound.get(bound.size() - 1));
    }
    Expression term = of(aggregate.body(), new Scope(slots, outer.isNext()));
    return switch (aggregate.reduction()) {
      case SUM -> Expressions.fold(Operation.SUM, bound, term);
      case PROD -> Expressions.fold(Operation.PRODUCT, bound, term);
      case MIN -> Expressions.fold(Operation.MIN, bound, term);
      case MAX -> Expressions.fold(Operation.MAX, bound, term);
      case EXISTS -> Expressions.fold(Operation.OR, bound, term);
      case FORALL -> Expressions.fold(Operation.AND, bound, term);
      case ARGMIN, ARGMAX -> UNKNOWN;
    };
  }

  private static Expression applied(Operator operator, Expression a, Expression b) {
    return switch (operator) {
      case TO_INT, TO_REAL -> a;
      case NOT -> call(Operation.NOT, a);
      case ADD_INT, ADD_REAL -> call(Operation.SUM, a, b);
      case SUBTRACT_INT, SUBTRACT_REAL -> call(Operation.DIFFERENCE, a, b);
      case MULTIPLY_INT, MULTIPLY_REAL -> call(Operation.PRODUCT, a, b);
      case DIVIDE -> call(Operation.RATIO, a, b);
      case NEGATE_INT, NEGATE_REAL -> call(Operation.PRODUCT, new Literal(-1), a);
      case ABS_INT, ABS_REAL -> call(Operation.ABS, a);
      case MIN_INT, MIN_REAL -> call(Operation.MIN, a, b);
      case MAX_INT, MAX_REAL -> call(Operation.MAX, a, b);
      case POW_INT, POW_REAL -> call(Operation.POWER, a, b);
      case SQRT -> power(a, 0.5);
      case HYPOT -> power(call(Operation.SUM, power(a, 2), power(b, 2)), 0.5);
      case EQUAL_INT, EQUAL_REAL -> call(Operation.EQUAL, a, b);
      case LESS_INT, LESS_REAL -> call(Operation.LESS, a, b);
      case AT_MOST_INT, AT_MOST_REAL -> call(Operation.NOT, call(Operation.LESS, b, a));
      case FLOOR -> call(Operation.FLOOR, a);
      case ROUND -> call(Operation.FLOOR, call(Operation.SUM, a, new Literal(0.5)));
      case DIV -> call(Operation.FLOOR, call(Operation.RATIO, a, b));
      case EXP -> call(Operation.EXP, a);
      case LN -> call(Operation.LN, a);
      case SIN -> call(Operation.SIN, a);
      case COS -> call(Operation.COS, a);
      default -> UNKNOWN;
    };
  }

  private static Expression power(Expression base, double exponent) {
    return call(Operation.POWER, base, new Literal(exponent));
  }

  private static Expression mean(Distribution distribution, List<Expression> parameters) {
    return switch (distribution) {
      case BERNOULLI, NORMAL, POISSON, EXPONENTIAL, LAPLACE -> parameters.get(0);
      case BINOMIAL, GAMMA -> call(Operation.PRODUCT, parameters);
      case UNIFORM -> call(Operation.PRODUCT, new Literal(0.5), call(Operation.SUM, parameters));
      default -> UNKNOWN;
    };
  }
}
