package io.relata.wrappers;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.support.shared.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A description-logic expression, checked against a model.
 *
 * @param types of its arguments: none or one for a number, one for a concept, two for a role
 * @param constant whether it reads only constants
 */
record Term(
    Operation operation,
    List<Term> operands,
    String name,
    List<Integer> positions,
    List<String> types,
    boolean constant) {
  private static final int DEEPEST = 50;
  private static final Pattern TOKEN = Pattern.compile("[(),]|[^(),\\s]+");

  /** How a term is made. The last two are written as bare names. */
  enum Operation {
    AND,
    OR,
    NOT,
    SOME,
    ALL,
    SELF,
    INVERSE,
    COMPOSE,
    CLOSURE,
    COUNT,
    DISTANCE,
    PROJECT,
    PREDICATE,
    TYPE
  }

  boolean isNumber() {
    return operation == Operation.COUNT || operation == Operation.DISTANCE;
  }

  static Term parse(String text, BaseModel model, Map<String, Term> defined) {
    Deque<String> tokens =
        new ArrayDeque<>(TOKEN.matcher(text).results().map(MatchResult::group).toList());
    Term term = new Parser(tokens, model, defined).term(0);
    if (!tokens.isEmpty()) {
      throw new BadInputException("'" + tokens.peek() + "' follows the end of the expression");
    }
    return term;
  }

  private record Parser(Deque<String> tokens, BaseModel model, Map<String, Term> defined) {
    Term term(int depth) {
      String name = next();
      if (depth > DEEPEST) {
        throw new BadInputException("the expression is nested more than " + DEEPEST + " deep");
      }
      if (!"(".equals(tokens.peek())) {
        return named(name);
      }
      if (Quantity.Operation.names().contains(name)) {
        throw new BadInputException(name + "(...) gives a real, so it must be all of a definition");
      }
      Settings.checkOneOf(
          "an operation",
          name,
          Stream.concat(
                  Arrays.stream(Operation.values())
                      .limit(Operation.values().length - 2L)
                      .map(JsonText::name),
                  Quantity.Operation.names().stream())
              .toList());
      Operation operation = JsonText.constant(Operation.class, name);
      List<Term> operands = new ArrayList<>();
      List<String> words = new ArrayList<>();
      for (String mark = next(); !mark.equals(")"); mark = next()) {
        if (!mark.equals(operands.isEmpty() && words.isEmpty() ? "(" : ",")) {
          throw new BadInputException("expected ',' or ')', but found '" + mark + "'");
        }
        if (operation == Operation.PROJECT) {
          words.add(next());
        } else {
          operands.add(term(depth + 1));
        }
      }
      return operation == Operation.PROJECT
          ? projection(words)
          : new Term(
              operation,
              operands,
              "",
              List.of(),
              resultTypes(operation, operands),
              operands.stream().allMatch(Term::constant));
    }

    private String next() {
      if (tokens.isEmpty()) {
        throw new BadInputException("the expression ends too soon");
      }
      return tokens.remove();
    }

    private Term named(String name) {
      Term earlier = defined.get(name);
      if (earlier != null) {
        return earlier;
      }
      if (model.types().contains(name)
          && model.predicates().stream().noneMatch(predicate -> predicate.name().equals(name))) {
        return new Term(Operation.TYPE, List.of(), name, List.of(), List.of(name), true);
      }
      int columns = columns(name).size();
      if (columns < 1 || columns > 2) {
        throw new BadInputException(
            "'"
                + name
                + "' relates "
                + columns
                + " objects, but a concept has one and a role two"
                + (columns > 2 ? "; pick positions with project(" + name + ", 0, 1)" : ""));
      }
      return read(name, IntStream.range(0, columns).boxed().toList());
    }

    private Term projection(List<String> words) {
      int columns = columns(words.get(0)).size();
      List<Integer> positions =
          words.stream()
              .skip(1)
              .map(word -> Objects.requireNonNullElse(Ints.tryParse(word), -1))
              .toList();
      if (positions.isEmpty()
          || positions.size() > 2
          || positions.stream().anyMatch(position -> position < 0 || position >= columns)) {
        throw new BadInputException(
            "project takes a predicate and one or two of its positions, from 0 to "
                + (columns - 1));
      }
      return read(words.get(0), positions);
    }

    private Term read(String name, List<Integer> positions) {
      return new Term(
          Operation.PREDICATE,
          List.of(),
          name,
          positions,
          positions.stream().map(columns(name)::get).toList(),
          model.predicates().get(model.predicateIndex(name)).role() == Predicate.Role.CONSTANT);
    }

    /** A value that is an object counts as one more argument. */
    private List<String> columns(String name) {
      Predicate predicate = model.predicates().get(model.predicateIndex(name));
      return predicate.range().isSymbolic()
          ? ImmutableList.<String>builder()
              .addAll(predicate.parameters())
              .add(predicate.range().name())
              .build()
          : predicate.parameters();
    }
  }

  private static List<String> resultTypes(Operation operation, List<Term> operands) {
    List<String> first = operands.get(0).types();
    boolean single = operands.size() == 1;
    boolean role = first.size() == 2;
    boolean loop = role && first.get(0).equals(first.get(1));
    boolean restricted =
        role && operands.size() == 2 && operands.get(1).types().equals(first.subList(1, 2));
    boolean fits =
        operands.stream().noneMatch(Term::isNumber)
            && switch (operation) {
              case AND, OR -> operands.stream().allMatch(operand -> operand.types().equals(first));
              case NOT -> single;
              case SOME -> restricted || (single && role);
              case ALL -> restricted;
              case SELF, CLOSURE -> single && loop;
              case INVERSE -> single && role;
              case COMPOSE ->
                  operands.stream().allMatch(operand -> operand.types().size() == 2)
                      && IntStream.range(1, operands.size())
                          .allMatch(
                              i ->
                                  operands
                                      .get(i)
                                      .types()
                                      .get(0)
                                      .equals(operands.get(i - 1).types().get(1)));
              case COUNT -> single || restricted;
              case DISTANCE -> restricted && loop;
              default -> false;
            };
    if (!fits) {
      throw new BadInputException(
          JsonText.name(operation)
              + " takes "
              + expects(operation)
              + ", but got "
              + operands.stream()
                  .map(
                      operand ->
                          operand.isNumber()
                              ? "a number"
                              : "(" + String.join(", ", operand.types()) + ")")
                  .collect(Collectors.joining(" and ")));
    }
    return switch (operation) {
      case AND, OR, NOT, CLOSURE -> first;
      case INVERSE -> Lists.reverse(first);
      case COMPOSE -> List.of(first.get(0), operands.get(operands.size() - 1).types().get(1));
      default -> role ? first.subList(0, 1) : List.of();
    };
  }

  private static String expects(Operation operation) {
    return switch (operation) {
      case AND, OR -> "concepts or roles of the same types";
      case NOT -> "one concept or role";
      case SELF, CLOSURE -> "one role within a type";
      case INVERSE -> "one role";
      case COMPOSE -> "roles of which each starts at the type where the last one ends";
      case DISTANCE -> "a role within a type and a concept of that type";
      default -> "a role and a concept of the role's second type";
    };
  }
}
