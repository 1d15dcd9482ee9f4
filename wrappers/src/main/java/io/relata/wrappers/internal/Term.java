package io.relata.wrappers.internal;

import static io.relata.wrappers.shared.Constructor.C_ALL;
import static io.relata.wrappers.shared.Constructor.C_AND;
import static io.relata.wrappers.shared.Constructor.C_DIFF;
import static io.relata.wrappers.shared.Constructor.C_OR;
import static io.relata.wrappers.shared.Constructor.C_PRIMITIVE;
import static io.relata.wrappers.shared.Constructor.C_PROJECTION;
import static io.relata.wrappers.shared.Constructor.C_SOME;
import static io.relata.wrappers.shared.Constructor.N_COUNT;
import static io.relata.wrappers.shared.Constructor.R_AND;
import static io.relata.wrappers.shared.Constructor.R_COMPOSE;
import static io.relata.wrappers.shared.Constructor.R_DIFF;
import static io.relata.wrappers.shared.Constructor.R_IDENTITY;
import static io.relata.wrappers.shared.Constructor.R_INVERSE;
import static io.relata.wrappers.shared.Constructor.R_OR;
import static io.relata.wrappers.shared.Constructor.R_PRIMITIVE;
import static io.relata.wrappers.shared.Constructor.R_RESTRICT;
import static io.relata.wrappers.shared.Constructor.R_TIL_C;
import static io.relata.wrappers.shared.Constructor.R_TRANSITIVE_CLOSURE;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.support.shared.Settings;
import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import io.relata.wrappers.shared.ElementReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A description-logic {@link Element} with the types that a model gives it. It is read from the
 * short syntax of derived facts, or from DLPlan's.
 *
 * @param types of its arguments: none or one for a number, one for a concept, two for a role
 * @param roles the types of every role in it
 * @param constant whether it reads only constants
 * @param isUntyped whether it may mix objects of several types, as DLPlan's may
 */
public record Term(
    Element element,
    Result result,
    List<String> types,
    Set<List<String>> roles,
    boolean constant,
    boolean isUntyped) {
  /** A primitive of this name has types for positions, and holds for all their objects. */
  static final String TYPES = "(types)";

  private static final int DEEPEST = 50;
  private static final int MOST_COMPLEX = 10_000;
  private static final Pattern TOKEN = Pattern.compile("[(),]|[^(),\\s]+");

  /** What the facts say of the element. */
  enum Result {
    /** Its own objects, pairs or number. */
    ITSELF,
    /** For each object, to how many the role leads. */
    COUNTS,
    /** For each object, the steps along the element's role to its concept. */
    DISTANCES
  }

  /** Those of the short syntax. */
  private enum Operation {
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
    PROJECT
  }

  public boolean isNumber() {
    return result != Result.ITSELF || element.kind() == 'n';
  }

  public static Term parse(String text, BaseModel model, Map<String, Term> defined) {
    if (ElementReader.starts(text)) {
      return DlplanTerms.parse(text, model);
    }
    Deque<String> tokens =
        new ArrayDeque<>(TOKEN.matcher(text).results().map(MatchResult::group).toList());
    Term term = new Parser(tokens, model, defined).term(0);
    if (!tokens.isEmpty()) {
      throw new BadInputException("'" + tokens.peek() + "' follows the end of the expression");
    }
    return term;
  }

  /** A value that is an object counts as one more argument. */
  static List<String> columns(Predicate predicate) {
    return predicate.range().isSymbolic()
        ? ImmutableList.<String>builder()
            .addAll(predicate.parameters())
            .add(predicate.range().name())
            .build()
        : predicate.parameters();
  }

  /** A type gives way to a predicate of its name. */
  public static Optional<Predicate> predicate(BaseModel model, String name) {
    return model.predicates().stream().filter(one -> one.name().equals(name)).findAny();
  }

  /** Whether an element reads only constants. */
  public static boolean isConstant(Element element, BaseModel model) {
    return element.constructor().isPrimitive()
        ? predicate(model, element.name())
            .filter(own -> own.role() != Predicate.Role.CONSTANT)
            .isEmpty()
        : element.parts().stream().allMatch(part -> isConstant(part, model));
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
                  Arrays.stream(Operation.values()).map(JsonText::name),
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
      return operation == Operation.PROJECT ? projection(words) : compound(operation, operands);
    }

    private Term compound(Operation operation, List<Term> operands) {
      List<String> types = resultTypes(operation, operands);
      Element element = element(operation, types, Lists.transform(operands, Term::element));
      if (element.complexity() > MOST_COMPLEX) {
        throw new BadInputException("with the definitions that it uses, it has over 10,000 parts");
      }
      Set<List<String>> roles = new HashSet<>(types.size() == 2 ? Set.of(types) : Set.of());
      operands.forEach(operand -> roles.addAll(operand.roles()));
      return new Term(
          element,
          operation == Operation.DISTANCE
              ? Result.DISTANCES
              : operation == Operation.COUNT && !types.isEmpty() ? Result.COUNTS : Result.ITSELF,
          types,
          roles,
          operands.stream().allMatch(Term::constant),
          operands.stream().anyMatch(Term::isUntyped));
    }

    /** A complement is within its types. */
    private Element element(Operation operation, List<String> types, List<Element> parts) {
      Element first = parts.get(0);
      Element last = parts.get(parts.size() - 1);
      boolean isRole = first.kind() == 'r';
      return switch (operation) {
        case AND -> fold(isRole ? R_AND : C_AND, parts);
        case OR -> fold(isRole ? R_OR : C_OR, parts);
        case COMPOSE -> fold(R_COMPOSE, parts);
        case NOT -> Element.of(isRole ? R_DIFF : C_DIFF, every(types), first);
        case SOME -> parts.size() == 1 ? leadingAnywhere(first) : Element.of(C_SOME, first, last);
        case ALL -> Element.of(C_AND, every(types), Element.of(C_ALL, first, last));
        case SELF ->
            leadingAnywhere(Element.of(R_AND, first, Element.of(R_IDENTITY, every(types))));
        case INVERSE -> Element.of(R_INVERSE, first);
        case CLOSURE -> Element.of(R_TRANSITIVE_CLOSURE, first);
        case DISTANCE -> Element.of(R_TIL_C, first, last);
        default ->
            !isRole
                ? Element.of(N_COUNT, first)
                : parts.size() == 1 ? first : Element.of(R_RESTRICT, first, last);
      };
    }

    private static Element fold(Constructor constructor, List<Element> parts) {
      return parts.stream()
          .reduce((one, other) -> Element.of(constructor, one, other))
          .orElseThrow();
    }

    private static Element leadingAnywhere(Element role) {
      return new Element(C_PROJECTION, List.of(role), "", List.of(0));
    }

    private Element every(List<String> types) {
      return primitive(TYPES, types.stream().map(model::typeIndex).toList());
    }

    private static Element primitive(String name, List<Integer> positions) {
      return new Element(
          positions.size() == 1 ? C_PRIMITIVE : R_PRIMITIVE, List.of(), name, positions);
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
      if (model.types().contains(name) && predicate(model, name).isEmpty()) {
        return new Term(every(List.of(name)), Result.ITSELF, List.of(name), Set.of(), true, false);
      }
      int columns = columnsOf(name).size();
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
      int columns = columnsOf(words.get(0)).size();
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
      List<String> types = positions.stream().map(columnsOf(name)::get).toList();
      Element element = primitive(name, positions);
      return new Term(
          element,
          Result.ITSELF,
          types,
          types.size() == 2 ? Set.of(types) : Set.of(),
          isConstant(element, model),
          false);
    }

    private List<String> columnsOf(String name) {
      return columns(model.predicates().get(model.predicateIndex(name)));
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
        operands.stream().noneMatch(operand -> operand.isNumber() || operand.types().isEmpty())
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
