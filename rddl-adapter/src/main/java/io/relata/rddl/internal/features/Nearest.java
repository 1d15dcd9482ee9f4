package io.relata.rddl.internal.features;

import static io.relata.wrappers.shared.Expressions.call;

import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Call;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Where the rules measure a distance between two objects, finds the way from one that moves to the
 * nearest of the others that count. It is a mean with inverse distance weights (Shepard, 1968).
 */
final class Nearest {
  // Of the squared distance. One that is twice as far weighs a sixty-fourth.
  private static final double FALL = -3;

  private final Predicate<Expression> moves;
  private final Predicate<Expression> acts;
  private final Map<Pair, Set<Expression>> offsets = new LinkedHashMap<>();

  /** Two objects, and what the rules multiply their distance's effect by. */
  private record Pair(Set<Variable> objects, List<Expression> factors) {}

  /** Is told which expressions read a real state, and which an action. */
  Nearest(Predicate<Expression> moves, Predicate<Expression> acts) {
    this.moves = moves;
    this.acts = acts;
  }

  /** By name. Where several rules measure the same, the first counts. */
  Map<String, Lambda> in(List<Expression> rules) {
    rules.forEach(rule -> visit(rule, List.of()));
    Map<String, Lambda> found = new LinkedHashMap<>();
    offsets.forEach(
        (pair, parts) -> {
          for (Expression end : parts.iterator().next().parts()) {
            if (moves.test(end)) {
              describe(end.free().get(0), pair, parts, found);
            }
          }
        });
    return found;
  }

  private void visit(Expression node, List<Expression> factors) {
    Operation operation = node instanceof Call call ? call.operation() : null;
    boolean multiplies = operation == Operation.AND || operation == Operation.PRODUCT;
    List<Expression> inner = new ArrayList<>(factors);
    if (multiplies) {
      node.parts().stream()
          .filter(part -> !part.has(this::isOffset) && !acts.test(part))
          .forEach(inner::add);
    }
    for (Expression part : node.parts()) {
      if (isOffset(part)
          && (operation == Operation.POWER
              || operation == Operation.ABS
              || Collections.frequency(node.parts(), part) > 1)) {
        Set<Variable> objects = Set.copyOf(part.free());
        List<Expression> own =
            factors.stream()
                .filter(factor -> !factor.free().isEmpty() && objects.containsAll(factor.free()))
                .toList();
        offsets.computeIfAbsent(new Pair(objects, own), key -> new LinkedHashSet<>()).add(part);
      }
      visit(part, inner);
    }
  }

  private boolean isOffset(Expression node) {
    return node instanceof Call call
        && call.operation() == Operation.DIFFERENCE
        && call.parts().stream().allMatch(part -> part instanceof Read && part.free().size() == 1)
        && call.free().size() == 2
        && moves.test(call);
  }

  private static void describe(
      Variable own, Pair pair, Set<Expression> parts, Map<String, Lambda> found) {
    Variable other =
        pair.objects().stream().filter(object -> !object.equals(own)).findAny().orElseThrow();
    Expression squared = call(Operation.SUM, parts.stream().map(part -> power(part, 2)).toList());
    Expression weight =
        call(
            Operation.PRODUCT,
            own.type().equals(other.type())
                ? call(Operation.NOT, call(Operation.EQUAL, own, other))
                : Expressions.ONE,
            call(Operation.ABS, call(Operation.PRODUCT, pair.factors())),
            power(squared, FALL));
    Map<String, Expression> measures = new LinkedHashMap<>();
    for (Expression part : parts) {
      measures.put(
          "direction:"
              + part.parts().stream()
                  .map(end -> ((Read) end).predicate())
                  .collect(Collectors.joining(":")),
          call(Operation.RATIO, part, power(squared, 0.5)));
    }
    measures.put(
        measures.keySet().iterator().next().replaceFirst("direction", "distance"),
        power(squared, 0.5));
    measures.forEach(
        (name, measure) ->
            found.putIfAbsent(
                name + ":" + own.type(),
                new Lambda(
                    List.of(own),
                    call(
                        Operation.RATIO,
                        Expressions.fold(
                            Operation.SUM,
                            List.of(other),
                            call(Operation.PRODUCT, weight, measure)),
                        Expressions.fold(Operation.SUM, List.of(other), weight)))));
  }

  private static Expression power(Expression base, double exponent) {
    return call(Operation.POWER, base, new Literal(exponent));
  }
}
