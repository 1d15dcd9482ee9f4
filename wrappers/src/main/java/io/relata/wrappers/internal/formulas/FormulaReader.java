package io.relata.wrappers.internal.formulas;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.support.shared.Settings;
import io.relata.wrappers.internal.Term;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Fold;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Name;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a definition that has variables, and checks it against a model. */
public final class FormulaReader {
  private static final Pattern TOKEN = Pattern.compile("[()\\[\\],]|[^()\\[\\],\\s]+");
  private static final int DEEPEST = 100;
  private static final int MOST_PARTS = 10_000;

  private BaseModel model;
  private final Deque<String> tokens = new ArrayDeque<>();
  private final Map<String, Variable> scope = new HashMap<>();
  private int parts;

  private FormulaReader(BaseModel model) {
    this.model = model;
  }

  /** From a list of variables in brackets, and an expression that may read the name itself. */
  public static Lambda read(String name, String parameters, String body, BaseModel model) {
    FormulaReader reader = new FormulaReader(model);
    List<Variable> variables = reader.variables(parameters + body);
    reader.model =
        model.toBuilder()
            .real(name, variables.stream().map(Variable::type).toArray(String[]::new))
            .build();
    Expression expression = reader.expression(0);
    if (!reader.tokens.isEmpty()) {
      throw new BadInputException(
          "'" + reader.tokens.peek() + "' follows the end of the expression");
    }
    return new Lambda(variables, expression);
  }

  /** The types of a list of variables in brackets. */
  public static List<String> types(String parameters, BaseModel model) {
    return new FormulaReader(model).variables(parameters).stream().map(Variable::type).toList();
  }

  private List<Variable> variables(String text) {
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group()));
    next();
    return listUpTo(")", this::declaration);
  }

  private String next() {
    if (tokens.isEmpty()) {
      throw new BadInputException("the expression ends too soon");
    }
    return tokens.remove();
  }

  private boolean skips(String mark) {
    return mark.equals(tokens.peek()) && mark.equals(next());
  }

  private <T> List<T> listUpTo(String end, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    while (!skips(end)) {
      if (!items.isEmpty() && !skips(",")) {
        throw new BadInputException("expected ',' or '" + end + "', but found '" + next() + "'");
      }
      items.add(item.get());
    }
    return items;
  }

  private static boolean declares(@Nullable String token) {
    return token != null && token.startsWith("?") && token.contains(":");
  }

  private Variable declaration() {
    String token = next();
    if (!declares(token)) {
      throw new BadInputException("expected a variable such as ?x:type, but found '" + token + "'");
    }
    List<String> words = Splitter.on(':').limit(2).splitToList(token);
    Variable variable =
        new Variable(words.get(0), model.types().get(model.typeIndex(words.get(1))));
    if (scope.put(variable.name(), variable) != null) {
      throw new BadInputException(variable + " is declared already");
    }
    if (scope.size() > Frame.MOST_VARIABLES) {
      throw new BadInputException("it has over " + Frame.MOST_VARIABLES + " variables at once");
    }
    return variable;
  }

  private Expression expression(int depth) {
    if (depth > DEEPEST || ++parts > MOST_PARTS) {
      throw new BadInputException("it has over 10,000 parts, or is nested more than 100 deep");
    }
    String token = next();
    if (skips("[")) {
      return operation(token, depth);
    }
    if (token.startsWith("?")) {
      Settings.checkOneOf("a variable", token, List.copyOf(scope.keySet()));
      return requireNonNull(scope.get(token));
    }
    if (token.startsWith("@")) {
      Settings.checkOneOf(
          "an enum value",
          token,
          model.types().stream().flatMap(type -> model.enumValues(type).stream()).toList());
      return new Name(token);
    }
    if (token.startsWith("$")) {
      return new Name(token.substring(1));
    }
    Double number = Doubles.tryParse(token);
    return number != null && Term.predicate(model, token).isEmpty()
        ? new Literal(number)
        : fact(token, skips("(") ? listUpTo(")", () -> expression(depth + 1)) : List.of());
  }

  private Expression operation(String name, int depth) {
    Settings.checkOneOf(
        "an operation", name, Arrays.stream(Operation.values()).map(Operation::toString).toList());
    Operation operation = JsonText.constant(Operation.class, name);
    List<Variable> variables = new ArrayList<>();
    while (operation.folds() && declares(tokens.peek())) {
      variables.add(declaration());
      skips(",");
    }
    List<Expression> operands = listUpTo("]", () -> expression(depth + 1));
    variables.forEach(variable -> scope.remove(variable.name()));
    int arity = variables.isEmpty() ? operation.arity() : 1;
    if (arity > 0 && operands.size() != arity) {
      throw new BadInputException(
          name + " takes " + arity + " operand(s) here, but got " + operands.size());
    }
    return variables.isEmpty()
        ? Expressions.call(operation, operands)
        : new Fold(operation, variables, operands.get(0));
  }

  private Expression fact(String name, List<Expression> arguments) {
    Predicate predicate = model.predicates().get(model.predicateIndex(name));
    Read read = new Read(name, arguments);
    if (arguments.size() != predicate.arity()
        || !Streams.zip(arguments.stream(), predicate.parameters().stream(), this::isOfType)
            .allMatch(fits -> fits)) {
      throw new BadInputException(read + " does not fit " + predicate);
    }
    return read;
  }

  private boolean isOfType(Expression argument, String type) {
    if (argument instanceof Name name) {
      return model.enumValues(type).isEmpty() || model.enumValues(type).contains(name.object());
    }
    if (argument instanceof Read read) {
      return model
          .predicates()
          .get(model.predicateIndex(read.predicate()))
          .range()
          .name()
          .equals(type);
    }
    return argument instanceof Variable variable && variable.type().equals(type);
  }
}
