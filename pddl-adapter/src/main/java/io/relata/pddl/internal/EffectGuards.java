package io.relata.pddl.internal;

import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Condition.Comparison;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Adds to a precondition that the action's numeric effects are defined, and do not contradict each
 * other.
 */
final class EffectGuards {
  private final List<LiftedDomain.Symbol> symbols;

  EffectGuards(List<LiftedDomain.Symbol> symbols) {
    this.symbols = symbols;
  }

  Schema guarded(Schema schema) {
    Query query = schema.precondition();
    List<Condition> conjuncts = new ArrayList<>(query.conjuncts());
    List<Effect.Update> updates = new ArrayList<>();
    for (Effect part : Effect.conjuncts(schema.effect())) {
      // As an atom, a table of costs also serves the join.
      if (part instanceof Effect.Pay pay) {
        Expression.functions(pay.amount())
            .filter(atom -> !symbols.get(atom.predicate()).changes())
            .forEach(conjuncts::add);
      }
      if (part instanceof Effect.Update update) {
        updates.stream()
            .filter(other -> clash(update, other))
            .forEach(other -> conjuncts.add(apart(update.target(), other.target())));
        updates.add(update);
      }
      undefined(part)
          .forEach(
              fault ->
                  conjuncts.add(
                      fault instanceof Comparison comparison
                          ? comparison.negated()
                          : new Condition.Exists(((Condition.Exists) fault).query(), false)));
    }
    return new Schema(
        schema.index(),
        schema.name(),
        query.with(conjuncts),
        schema.effect(),
        schema.errorAtName());
  }

  private static boolean clash(Effect.Update one, Effect.Update other) {
    return one.target().predicate() == other.target().predicate() && !(one.adds() && other.adds());
  }

  private static Condition apart(Condition.Literal one, Condition.Literal other) {
    return new Condition.Any(
        IntStream.range(0, one.terms().length)
            .<Condition>mapToObj(
                i -> new Condition.Equality(one.terms()[i], other.terms()[i], false))
            .toList());
  }

  /** The ways in which an effect can lack a value. */
  private Stream<Condition> undefined(Effect effect) {
    if (effect instanceof Effect.Update update) {
      return Stream.concat(
          undefined(update.amount()),
          update.adds() ? undefined(new Expression.Fluent(update.target())) : Stream.empty());
    }
    if (effect instanceof Effect.Pay pay) {
      return Expression.functions(pay.amount())
                  .anyMatch(atom -> symbols.get(atom.predicate()).changes())
              || divides(pay.amount())
          ? undefined(pay.amount())
          : Stream.empty();
    }
    if (effect instanceof Effect.Each each) {
      List<Condition> within = undefined(each.body()).toList();
      List<Condition> conjuncts = new ArrayList<>(each.query().conjuncts());
      conjuncts.add(new Condition.Any(within));
      return within.isEmpty()
          ? Stream.empty()
          : Stream.of(new Condition.Exists(each.query().with(conjuncts), true));
    }
    return (effect instanceof Effect.Together together
            ? together.parts()
            : effect instanceof Effect.Chance chance ? chance.outcomes() : List.<Effect>of())
        .stream().flatMap(this::undefined);
  }

  private static Stream<Condition> undefined(Expression amount) {
    return Expression.functions(amount).findAny().isPresent() || divides(amount)
        ? Stream.of(new Comparison(Comparison.UNDEFINED, amount, Expression.ZERO))
        : Stream.empty();
  }

  private static boolean divides(Expression amount) {
    return amount instanceof Expression.Operation operation
        && (operation.operator() == '/' || divides(operation.left()) || divides(operation.right()));
  }
}
