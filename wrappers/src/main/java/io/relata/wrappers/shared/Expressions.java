package io.relata.wrappers.shared;

import static java.util.Objects.requireNonNull;

import io.relata.wrappers.shared.Expression.Call;
import io.relata.wrappers.shared.Expression.Fold;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Name;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Makes and rewrites {@link Expression}s, and leaves out what changes nothing. */
public final class Expressions {
  public static final Expression ZERO = new Literal(0);
  public static final Expression ONE = new Literal(1);

  private Expressions() {}

  public static Expression call(Operation operation, Expression... parts) {
    return call(operation, List.of(parts));
  }

  public static Expression call(Operation operation, List<Expression> parts) {
    if (operation.folds()) {
      return joined(operation, parts);
    }
    Expression first = parts.get(0);
    Expression last = parts.get(parts.size() - 1);
    if (operation == Operation.IF) {
      return chosen(first, parts.get(1), last);
    }
    if (first instanceof Literal a && last instanceof Literal b) {
      // Adding 0 turns -0.0 into the one zero that literals compare equal to.
      return new Literal(operation.apply(a.value(), b.value()) + 0);
    }
    if (operation == Operation.DIFFERENCE && (first.equals(last) || last.equals(ZERO))) {
      return last.equals(ZERO) ? first : ZERO;
    }
    if (operation == Operation.EQUAL
        && (first.equals(last) || parts.stream().allMatch(Name.class::isInstance))) {
      return first.equals(last) ? ONE : ZERO;
    }
    if (operation == Operation.NOT
        && first instanceof Call inner
        && inner.operation() == operation) {
      return inner.parts().get(0);
    }
    return new Call(operation, List.copyOf(parts));
  }

  private static Expression joined(Operation operation, List<Expression> parts) {
    double known = operation.neutral();
    List<Expression> terms = new ArrayList<>();
    for (Expression part : parts) {
      for (Expression term : termsOf(operation, part)) {
        if (term instanceof Literal literal && operation.isSettledBy(literal.value())) {
          return literal;
        } else if (term instanceof Literal literal) {
          known = operation.apply(known, literal.value());
        } else {
          terms.add(term);
        }
      }
    }
    if (terms.isEmpty() || known != operation.neutral()) {
      terms.add(0, new Literal(known));
    }
    return terms.size() == 1 ? terms.get(0) : new Call(operation, List.copyOf(terms));
  }

  /** The operands if it is a call of that operation, and else itself. */
  public static List<Expression> termsOf(Operation operation, Expression expression) {
    return expression instanceof Call call && call.operation() == operation
        ? call.parts()
        : List.of(expression);
  }

  private static Expression chosen(Expression condition, Expression then, Expression otherwise) {
    if (condition.equals(ONE) || then.equals(otherwise)) {
      return then;
    }
    if (condition.equals(ZERO)) {
      return otherwise;
    }
    return otherwise.equals(ZERO)
        ? call(Operation.PRODUCT, condition, then)
        : new Call(Operation.IF, List.of(condition, then, otherwise));
  }

  /** A variable that must equal another for its term to count is replaced by that other. */
  public static Expression fold(Operation operation, List<Variable> variables, Expression term) {
    Literal neutral = new Literal(operation.neutral());
    if (variables.isEmpty() || term.equals(neutral)) {
      return term;
    }
    List<Variable> free = term.free();
    for (Expression node : term.nodes()) {
      if (node instanceof Call call
          && call.operation() == Operation.EQUAL
          && call.parts().get(0) instanceof Variable own
          && variables.contains(own)
          && call.parts().get(1) instanceof Variable other
          && free.contains(other)
          && replace(term, Map.of(call, ZERO)).equals(neutral)) {
        return fold(
            operation,
            variables.stream().filter(variable -> !variable.equals(own)).toList(),
            replace(term, Map.of(own, other)));
      }
    }
    return new Fold(operation, List.copyOf(variables), term);
  }

  public static Expression replace(
      Expression expression, Map<? extends Expression, ? extends Expression> replacements) {
    return rewrite(
        expression,
        node -> replacements.containsKey(node) ? requireNonNull(replacements.get(node)) : node);
  }

  /** Applies a function to each node, the inner ones first. */
  public static Expression rewrite(Expression expression, UnaryOperator<Expression> function) {
    List<Expression> parts =
        expression.parts().stream().map(part -> rewrite(part, function)).toList();
    return function.apply(parts.equals(expression.parts()) ? expression : with(expression, parts));
  }

  private static Expression with(Expression compound, List<Expression> parts) {
    if (compound instanceof Fold fold) {
      return fold(fold.operation(), fold.variables(), parts.get(0));
    }
    return compound instanceof Call call
        ? call(call.operation(), parts)
        : new Read(((Read) compound).predicate(), parts);
  }
}
