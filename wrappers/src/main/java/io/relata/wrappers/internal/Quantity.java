package io.relata.wrappers.internal;

import com.google.common.base.Splitter;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.model.Range;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A real that is derived from one or two numeric predicates.
 *
 * @param types of its arguments
 * @param role for an offset, the pairs that have one; null for all
 */
public record Quantity(
    Operation operation, List<Predicate> operands, List<String> types, @Nullable Term role) {
  private static final Pattern CALL =
      Pattern.compile("\\s*([a-z]+)\\s*\\((.*)\\)\\s*", Pattern.DOTALL);

  /** How a quantity is made. */
  enum Operation {
    SIN("one numeric predicate"),
    COS("one numeric predicate"),
    DIFFERENCE("two numeric predicates of the same types, or of which one has no arguments"),
    PRODUCT(DIFFERENCE.expects),
    OFFSET("two numeric predicates of one argument each, and perhaps a role between their types");

    private final String expects;

    Operation(String expects) {
      this.expects = expects;
    }

    static List<String> names() {
      return Arrays.stream(values()).map(JsonText::name).toList();
    }
  }

  /** Empty if the text is another kind of expression. */
  public static Optional<Quantity> parse(
      String text, BaseModel model, Map<String, Term> defined, Map<String, Quantity> earlier) {
    Matcher call = CALL.matcher(text);
    if (!call.matches() || !Operation.names().contains(call.group(1))) {
      return Optional.empty();
    }
    Operation operation = JsonText.constant(Operation.class, call.group(1));
    List<String> words = Splitter.on(',').limit(3).trimResults().splitToList(call.group(2));
    List<Predicate> operands =
        words.stream()
            .limit(2)
            .map(
                name ->
                    earlier.containsKey(name)
                        ? earlier.get(name).named(name)
                        : model.predicates().get(model.predicateIndex(name)))
            .toList();
    List<String> types =
        operation == Operation.OFFSET
            ? operands.stream().flatMap(operand -> operand.parameters().stream()).toList()
            : Collections.max(operands, Comparator.comparingInt(Predicate::arity)).parameters();
    Quantity quantity =
        new Quantity(
            operation,
            operands,
            types,
            words.size() > 2 ? Term.parse(words.get(2), model, defined) : null);
    if (!quantity.fits()) {
      throw new BadInputException(call.group(1) + " takes " + operation.expects);
    }
    return Optional.of(quantity);
  }

  private boolean fits() {
    return operands.stream().allMatch(operand -> operand.range().isNumeric())
        && switch (operation) {
          case SIN, COS -> operands.size() == 1;
          case DIFFERENCE, PRODUCT ->
              operands.size() == 2
                  && role == null
                  && operands.stream()
                      .allMatch(
                          operand -> operand.arity() == 0 || operand.parameters().equals(types));
          case OFFSET ->
              operands.size() == 2
                  && operands.stream().allMatch(operand -> operand.arity() == 1)
                  && (role == null || role.types().equals(types));
        };
  }

  public Predicate named(String name) {
    return new Predicate(
        name,
        isConstant() ? Predicate.Role.CONSTANT : Predicate.Role.STATE,
        types,
        Range.REAL,
        null);
  }

  public boolean isConstant() {
    return operands.stream().allMatch(operand -> operand.role() == Predicate.Role.CONSTANT)
        && (role == null || role.constant());
  }

  Predicate first() {
    return operands.get(0);
  }

  /** The first again, if there is only one operand. */
  Predicate last() {
    return operands.get(operands.size() - 1);
  }

  /** Where the last operand's arguments begin among the quantity's own. */
  int positionOfLast() {
    return operation == Operation.OFFSET ? 1 : 0;
  }

  /** The second value counts only if there are two operands. */
  double value(double first, double second) {
    return switch (operation) {
      case SIN -> Math.sin(first);
      case COS -> Math.cos(first);
      case DIFFERENCE, OFFSET -> first - second;
      case PRODUCT -> first * second;
    };
  }

  double gradientByFirst(double first, double second) {
    return switch (operation) {
      case SIN -> Math.cos(first);
      case COS -> -Math.sin(first);
      case DIFFERENCE, OFFSET -> 1;
      case PRODUCT -> second;
    };
  }

  double gradientBySecond(double first) {
    return switch (operation) {
      case SIN, COS -> 0;
      case DIFFERENCE, OFFSET -> -1;
      case PRODUCT -> first;
    };
  }
}
