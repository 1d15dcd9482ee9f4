package io.relata.wrappers.shared;

import static io.relata.wrappers.shared.Expressions.call;

import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import java.util.ArrayList;
import java.util.List;

/**
 * How much of a constant lies ahead along a constant relation, or behind: its discounted sum on a
 * random walk. The layers see only as many links far as there are of them.
 */
public final class FarValues {
  private static final double DISCOUNT = 0.9;
  private static final int MOST = 8;

  private FarValues() {}

  /** The definitions for a model of which nothing else is known. */
  public static List<String> of(BaseModel model) {
    // A formula cannot name any others.
    List<Predicate> constants =
        model.predicates().stream()
            .filter(one -> one.role() == Predicate.Role.CONSTANT && one.arity() > 0)
            .filter(
                one ->
                    (one.name() + " " + one.parameters().get(0))
                        .matches("[A-Za-z][\\w-]* [A-Za-z][\\w-]*"))
            .toList();
    List<String> definitions = new ArrayList<>();
    for (Predicate worth : constants) {
      String type = worth.parameters().get(0);
      for (Predicate link : constants) {
        if (worth.range().isNumeric()
            && worth.arity() == 1
            && link.range().isBool()
            && link.parameters().equals(List.of(type, type))) {
          for (boolean isAhead : List.of(true, false)) {
            definitions.add(
                formula(worth.name(), link.name(), type, isAhead, DISCOUNT)
                    .definition(name(worth.name(), link.name(), isAhead)));
          }
        }
      }
    }
    return definitions.stream().limit(MOST).toList();
  }

  public static String name(String worth, String link, boolean isAhead) {
    return (isAhead ? "ahead:" : "behind:") + worth + ":" + link;
  }

  /** It reads itself by its {@link #name}. */
  public static Lambda formula(
      String worth, String link, String type, boolean isAhead, double discount) {
    Variable here = new Variable("?here", type);
    Variable next = new Variable("?next", type);
    Expression linked = new Read(link, isAhead ? List.of(here, next) : List.of(next, here));
    Expression there =
        call(
            Operation.SUM,
            new Read(worth, List.of(next)),
            call(
                Operation.PRODUCT,
                new Literal(discount),
                new Read(name(worth, link, isAhead), List.of(next))));
    return Lambda.of(
            call(
                Operation.RATIO,
                Expressions.fold(
                    Operation.SUM, List.of(next), call(Operation.PRODUCT, linked, there)),
                Expressions.fold(Operation.SUM, List.of(next), linked)))
        .canonical();
  }
}
