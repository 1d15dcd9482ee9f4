package io.relata.wrappers.internal.formulas;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Streams;
import com.google.common.collect.TreeMultimap;
import com.google.common.primitives.Ints;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Call;
import io.relata.wrappers.shared.Expression.Fold;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Name;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns expressions into {@link Node}s for one instance's objects and constants. */
final class NodeCompiler {
  private static final int MOST_CELLS = 50_000_000;
  private static final int MOST_REMEMBERED = 4096;

  private final BaseGroundedModel instance;
  private final BaseModel model;
  private final FactTable constants;
  private final Set<String> unknown;

  private final ListMultimap<Integer, Integer> constantRows = ArrayListMultimap.create();
  private final Map<Integer, Map.Entry<Keys, double[]>> tables = new HashMap<>();
  private final Map<Lambda, Integer> memos = new HashMap<>();

  /** By the name of a predicate that changes. */
  final Map<String, Integer> firstCells = new HashMap<>();

  int cellCount;

  /** The {@code unknown} predicates are not among the constants, whatever their role. */
  NodeCompiler(FactTable constants, Set<String> unknown) {
    this.unknown = unknown;
    this.constants = constants;
    instance = constants.instance();
    model = instance.model();
    IntStream.range(0, constants.size())
        .filter(row -> constants.number(row) != 0)
        .forEach(row -> constantRows.put(constants.predicate(row), row));
  }

  /** The scope holds the slots of the variables that have objects. */
  Node compile(Expression expression, Map<Variable, Integer> scope) {
    if (expression instanceof Literal literal) {
      return new Node.Constant(literal.value());
    }
    if (expression instanceof Name name) {
      int object = instance.objectIndex(name.object());
      return new Node.Constant(object < 0 ? -1 : position(instance, object));
    }
    if (expression instanceof Variable variable) {
      return new Node.Variable(requireNonNull(scope.get(variable)));
    }
    if (expression instanceof Read read) {
      return read(read, scope);
    }
    if (expression instanceof Fold fold) {
      return remembered(Lambda.of(fold), scope, loops(fold, scope));
    }
    Operation operation = ((Call) expression).operation();
    List<Node> parts = expression.parts().stream().map(part -> compile(part, scope)).toList();
    if (operation == Operation.IF) {
      return new Node.If(parts.get(0), parts.get(1), parts.get(2));
    }
    return parts.size() == 1
        ? new Node.Binary(operation, parts.get(0), new Node.Constant(0))
        : joined(operation, parts);
  }

  /** In halves, so that many terms make no deep tree. */
  private static Node joined(Operation operation, List<Node> terms) {
    int half = terms.size() / 2;
    return half == 0
        ? terms.get(0)
        : new Node.Binary(
            operation,
            joined(operation, terms.subList(0, half)),
            joined(operation, terms.subList(half, terms.size())));
  }

  private Node read(Read read, Map<Variable, Integer> scope) {
    int predicate = model.predicateIndex(read.predicate());
    List<String> types = model.predicates().get(predicate).parameters();
    for (int i = 0; i < types.size(); i++) {
      List<String> objects = instance.objects(types.get(i));
      if (objects.isEmpty()
          || (read.parts().get(i) instanceof Name name && !objects.contains(name.object()))) {
        return new Node.Constant(0);
      }
    }
    Node.Index index = index(read.parts(), types, scope);
    if (!isConstant(read)) {
      return new Node.ChangingFact(
          index, firstCells.computeIfAbsent(read.predicate(), name -> allocate(types)));
    }
    Map.Entry<Keys, double[]> table = tables.computeIfAbsent(predicate, this::table);
    return new Node.ConstantFact(index, table.getKey(), table.getValue());
  }

  private boolean isConstant(Read read) {
    return !unknown.contains(read.predicate())
        && model.predicates().get(model.predicateIndex(read.predicate())).role()
            == Predicate.Role.CONSTANT;
  }

  private Map.Entry<Keys, double[]> table(int predicate) {
    List<Integer> rows = constantRows.get(predicate);
    Keys keys = new Keys(rows.stream().mapToLong(row -> cell(constants, row)));
    double[] values = new double[keys.size()];
    rows.forEach(row -> values[keys.rank(cell(constants, row))] = constants.number(row));
    return Map.entry(keys, values);
  }

  /** Rules often repeat a sum, and a global one would be worked out anew for each object. */
  private Node remembered(Lambda function, Map<Variable, Integer> scope, Node node) {
    List<Expression> arguments = List.copyOf(function.parameters());
    if (arguments.size() > 1 && count(function.types()) > MOST_REMEMBERED) {
      return node;
    }
    return new Node.Memo(
        index(arguments, function.types(), scope),
        memos.computeIfAbsent(function.canonical(), key -> allocate(key.types())),
        node);
  }

  /** A loop for each variable. An inner one is skipped where its terms are sure to be 0. */
  private Node loops(Fold fold, Map<Variable, Integer> outer) {
    Map<Variable, Integer> scope = new HashMap<>(outer);
    Operation operation = fold.operation();
    Node.Loop loop = loop(fold.variables().get(0), fold.term(), operation.neutral(), scope);
    List<Variable> later = fold.variables().subList(1, fold.variables().size());
    if (later.isEmpty()) {
      return new Node.Fold(operation, loop, compile(fold.term(), scope));
    }
    Node inner = loops(new Fold(operation, later, fold.term()), scope);
    List<Expression> tests =
        factors(fold.term())
            .filter(
                factor ->
                    operation.neutral() == 0 && factor.free().contains(fold.variables().get(0)))
            .map(factor -> isPossible(factor, later))
            .toList();
    return new Node.Fold(
        operation,
        loop,
        new Node.Binary(
            Operation.PRODUCT, compile(Expressions.call(Operation.AND, tests), scope), inner));
  }

  /** 0 where a term is sure to be 0, whatever objects some of its variables get, and else 1. */
  private static Expression isPossible(Expression term, List<Variable> open) {
    if (Collections.disjoint(term.free(), open)) {
      return term instanceof Call call
              && (call.operation() == Operation.EQUAL || call.operation() == Operation.LESS)
          ? term
          : Expressions.call(
              Operation.NOT, Expressions.call(Operation.EQUAL, term, Expressions.ZERO));
    }
    return term instanceof Call call
            && (call.operation().isSettledBy(0) || call.operation() == Operation.OR)
        ? Expressions.call(
            call.operation(), Lists.transform(call.parts(), part -> isPossible(part, open)))
        : Expressions.ONE;
  }

  private static Stream<Expression> factors(Expression term) {
    return term instanceof Call call && call.operation().isSettledBy(0)
        ? call.parts().stream().flatMap(NodeCompiler::factors)
        : Stream.of(term);
  }

  /**
   * Adds a variable to the scope. If the term is neutral wherever some constant relations do not
   * hold, the variable runs only over the objects that those link to.
   */
  Node.Loop loop(Variable variable, Expression term, double neutral, Map<Variable, Integer> scope) {
    List<Read> relations =
        Streams.stream(Iterables.filter(term.nodes(), Read.class))
            .filter(read -> isConstant(read) && read.parts().contains(variable))
            .distinct()
            .sorted(
                Comparator.comparingLong(
                    read -> -read.parts().stream().filter(scope::containsKey).count()))
            .toList();
    int[] all = IntStream.range(0, instance.objects(variable.type()).size()).toArray();
    Function<Frame, int[]> objects =
        Stream.concat(relations.stream().map(List::of), Stream.of(relations))
            .filter(
                guards ->
                    Expressions.replace(term, Maps.toMap(guards, guard -> Expressions.ZERO))
                        .equals(new Literal(neutral)))
            .findFirst()
            .flatMap(
                guards ->
                    guards.stream()
                        .map(guard -> linked(guard, variable, scope))
                        .reduce(NodeCompiler::union))
            .orElse(frame -> all);
    int slot = scope.size();
    scope.put(variable, slot);

    return new Node.Loop(slot, objects);
  }

  private static Function<Frame, int[]> union(
      Function<Frame, int[]> one, Function<Frame, int[]> other) {
    return frame -> {
      int[] both = Ints.concat(one.apply(frame), other.apply(frame));
      Arrays.sort(both);
      int size = 0;
      for (int object : both) {
        if (size == 0 || both[size - 1] != object) {
          both[size++] = object;
        }
      }
      return Arrays.copyOf(both, size);
    };
  }

  /** A variable's objects in the facts of a relation that fit the variables in scope. */
  private Function<Frame, int[]> linked(
      Read relation, Variable variable, Map<Variable, Integer> scope) {
    List<Expression> bound = relation.parts().stream().filter(scope::containsKey).toList();
    int[] positions = bound.stream().mapToInt(relation.parts()::indexOf).toArray();
    SetMultimap<Long, Integer> links = TreeMultimap.create();
    for (int row : constantRows.get(model.predicateIndex(relation.predicate()))) {
      links.put(
          cell(constants, row, positions),
          position(instance, constants.argument(row, relation.parts().indexOf(variable))));
    }
    Keys keys = new Keys(links.keySet().stream().mapToLong(key -> key));
    int[][] lists = links.asMap().values().stream().map(Ints::toArray).toArray(int[][]::new);
    Node.Index index =
        index(bound, Lists.transform(bound, known -> ((Variable) known).type()), scope);
    int[] none = {};
    return frame -> {
      int rank = keys.rank(index.of(frame));
      return rank < 0 ? none : lists[rank];
    };
  }

  private Node.Index index(
      List<Expression> arguments, List<String> types, Map<Variable, Integer> scope) {
    return new Node.Index(
        arguments.stream().mapToInt(argument -> scope.getOrDefault(argument, -1)).toArray(),
        arguments.stream().map(argument -> compile(argument, scope)).toArray(Node[]::new),
        types.stream().mapToInt(type -> instance.objects(type).size()).toArray());
  }

  private double count(List<String> types) {
    return types.stream()
        .mapToDouble(type -> instance.objects(type).size())
        .reduce(1, (a, b) -> a * b);
  }

  private int allocate(List<String> types) {
    if (cellCount + count(types) > MOST_CELLS) {
      throw new BadInputException("the predicates that it reads have over 50 million groundings");
    }
    int first = cellCount;
    cellCount += (int) count(types);
    return first;
  }

  /**
   * A fact's number among its predicate's groundings. It is the same where a graph has made tuples
   * of the arguments.
   */
  static long cell(FactTable table, int row) {
    long cell = 0;
    for (int position = 0; position < table.arity(row); position++) {
      cell = extended(cell, table.instance(), table.argument(row, position));
    }
    return cell;
  }

  private static long cell(FactTable table, int row, int[] positions) {
    long cell = 0;
    for (int position : positions) {
      cell = extended(cell, table.instance(), table.argument(row, position));
    }
    return cell;
  }

  private static long extended(long cell, BaseGroundedModel instance, int object) {
    int type = instance.typeOf(object);
    return cell * (instance.firstObject(type + 1) - instance.firstObject(type))
        + position(instance, object);
  }

  private static int position(BaseGroundedModel instance, int object) {
    return object - instance.firstObject(instance.typeOf(object));
  }
}
