package io.relata.pddl.shared;

import java.math.BigDecimal;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes a task's conditions as PDDL, for messages. */
public record Printer(Task task) {
  // By a comparison's outcomes.
  private static final List<String> RELATIONS = List.of("", "<", "=", "<=", ">", "=", ">=");
  private static final int UNEQUAL = Condition.Comparison.LESS + Condition.Comparison.GREATER;

  public String text(Condition condition, int[] binding) {
    if (condition instanceof Condition.Comparison comparison) {
      String left = text(comparison.left(), binding);
      int outcomes = comparison.outcomes() & Condition.Comparison.DEFINED;
      return comparison.isDefinedness()
          ? signed("(defined " + left + ")", outcomes != 0)
          : signed(
              "("
                  + RELATIONS.get(outcomes)
                  + " "
                  + left
                  + " "
                  + text(comparison.right(), binding)
                  + ")",
              outcomes != UNEQUAL);
    }
    if (condition instanceof Condition.Literal literal) {
      String name = task.domain().symbols().get(literal.predicate()).name();
      return atom(name, literal.terms(), literal.positive(), binding);
    }
    if (condition instanceof Condition.Equality same) {
      return atom("=", new int[] {same.left(), same.right()}, same.positive(), binding);
    }
    String parts =
        Condition.parts(condition).stream()
            .map(part -> " " + text(part, binding))
            .collect(Collectors.joining());
    if (condition instanceof Condition.Exists exists) {
      return signed("(exists (...) (and" + parts + "))", exists.positive());
    }
    return (condition instanceof Condition.All ? "(and" : "(or") + parts + ")";
  }

  private String text(Expression expression, int[] binding) {
    if (expression instanceof Expression.Operation operation) {
      return "("
          + operation.operator()
          + " "
          + text(operation.left(), binding)
          + " "
          + text(operation.right(), binding)
          + ")";
    }
    return expression instanceof Expression.Fluent fluent
        ? text(fluent.atom(), binding)
        : BigDecimal.valueOf(((Expression.Constant) expression).value().doubleValue())
            .stripTrailingZeros()
            .toPlainString();
  }

  private String atom(String name, int[] terms, boolean positive, int[] binding) {
    StringJoiner text = new StringJoiner(" ", "(", ")").add(name);
    for (int term : terms) {
      int object = Condition.object(term, binding);
      text.add(object < 0 ? "?" + term : task.objects().get(object).name());
    }
    return signed(text.toString(), positive);
  }

  private static String signed(String text, boolean positive) {
    return positive ? text : "(not " + text + ")";
  }
}
