package io.relata.wrappers.shared;

import com.google.common.collect.Lists;
import io.relata.wrappers.shared.Expression.Fold;
import io.relata.wrappers.shared.Expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An expression as a function of some variables. */
public record Lambda(List<Variable> parameters, Expression body) {
  /** Of the body's free variables. */
  public static Lambda of(Expression body) {
    return new Lambda(body.free(), body);
  }

  public List<String> types() {
    return parameters.stream().map(Variable::type).toList();
  }

  public boolean reads(String predicate) {
    return body.has(
        node -> node instanceof Expression.Read read && read.predicate().equals(predicate));
  }

  /** With its variables named by their depth, so that the same function has the same form. */
  public Lambda canonical() {
    Map<Variable, Variable> names = new HashMap<>();
    return new Lambda(declare(parameters, 0, names), renamed(body, parameters.size(), names));
  }

  private static List<Variable> declare(
      List<Variable> variables, int depth, Map<Variable, Variable> names) {
    List<Variable> declared = new ArrayList<>();
    for (Variable variable : variables) {
      Variable named = new Variable("?x" + (depth + declared.size() + 1), variable.type());
      names.put(variable, named);
      declared.add(named);
    }
    return declared;
  }

  private static Expression renamed(Expression node, int depth, Map<Variable, Variable> names) {
    if (node instanceof Fold fold) {
      Map<Variable, Variable> inner = new HashMap<>(names);
      List<Variable> declared = declare(fold.variables(), depth, inner);
      return new Fold(
          fold.operation(), declared, renamed(fold.term(), depth + declared.size(), inner));
    }
    List<Expression> parts =
        node.parts().stream().map(part -> renamed(part, depth, names)).toList();
    if (node instanceof Expression.Call call) {
      return new Expression.Call(call.operation(), parts);
    }
    if (node instanceof Expression.Read read) {
      return new Expression.Read(read.predicate(), parts);
    }
    return node instanceof Variable variable ? names.getOrDefault(variable, variable) : node;
  }

  /** As the definition of a derived fact. */
  public String definition(String name) {
    return "%s(%s) = %s"
        .formatted(
            name, String.join(", ", Lists.transform(parameters, Variable::declaration)), body);
  }
}
