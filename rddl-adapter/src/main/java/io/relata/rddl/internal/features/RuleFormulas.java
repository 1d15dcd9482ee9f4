package io.relata.rddl.internal.features;

import static io.relata.wrappers.shared.Expressions.ONE;
import static io.relata.wrappers.shared.Expressions.ZERO;
import static io.relata.wrappers.shared.Expressions.call;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Streams;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Call;
import io.relata.wrappers.shared.Expression.Fold;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.FarValues;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds what a domain's rules compute, as definitions of derived facts. */
public final class RuleFormulas {

  private static final int MOST_DEFINITIONS = 24;
  private static final int MOST_PARTS = 3000;
  private static final int DEEPEST = 90;
  private static final double DISCOUNT = 0.8;

  private final Domain domain;
  private final MeanField rules;
  private final Map<String, Fluent> fluents;
  private final Map<Lambda, String> found = new LinkedHashMap<>();

  private RuleFormulas(Domain domain) {
    this.domain = domain;
    rules = new MeanField(domain);
    fluents = Maps.uniqueIndex(domain.fluents(), Fluent::name);
  }

  public static List<String> of(Domain domain) {
    RuleFormulas finder = new RuleFormulas(domain);
    if (domain.isPartiallyObserved()) {
      // They read one another, so none can be left out.
      Map<String, Lambda> beliefs = new FactoredBelief(domain, finder.rules).definitions();
      return beliefs.values().stream().allMatch(belief -> canBeStored(belief.body()))
          ? beliefs.entrySet().stream()
              .map(named -> named.getValue().canonical().definition(named.getKey()))
              .toList()
          : List.of();
    }
    finder.find();
    return finder.found.entrySet().stream()
        .limit(MOST_DEFINITIONS)
        .map(named -> named.getKey().definition(named.getValue()))
        .toList();
  }

  private void find() {
    Expression reward = rules.of(domain.rules().reward(), false);
    Expression nextReward = rules.of(domain.rules().reward(), true);
    for (Fluent action : domain.fluents(Fluent.Kind.ACTION)) {
      if (MeanField.unset(action).equals(ZERO) && action.range().isBool()) {
        offerEffect("gain:", action, reward);
        offerEffect("next-gain:", action, nextReward);
      }
    }
    findFarValues(reward);
    List<Expression> all = new ArrayList<>(List.of(reward));
    for (Cpf cpf : domain.rules().cpfs()) {
      Lambda rule = rules.of(cpf);
      all.add(rule.body());
      Expression idle = idle(rule.body());
      if (cpf.fluent().range().isBool()
          && idle.has(
              node ->
                  node instanceof Call call
                      && (call.operation() == Operation.LESS || call.operation() == Operation.EQUAL)
                      && call.has(part -> part instanceof Fold && readsState(part)))) {
        offer("next:" + cpf.fluent(), new Lambda(rule.parameters(), idle));
      }
    }
    new Nearest(this::readsReals, this::readsActions).in(all).forEach(this::offer);
  }

  /** The {@link FarValues} of each constant that the reward reads. */
  private void findFarValues(Expression reward) {
    for (Fluent worth : domain.fluents(Fluent.Kind.CONSTANT)) {
      for (Fluent link : domain.fluents(Fluent.Kind.CONSTANT)) {
        if ((worth.range().isReal() || worth.range().isInt())
            && worth.parameters().size() == 1
            && link.range().isBool()
            && link.parameters().equals(Collections.nCopies(2, worth.parameters().get(0)))
            && reads(reward, worth::equals)) {
          for (boolean isAhead : List.of(true, false)) {
            found.put(
                FarValues.formula(
                    worth.name(), link.name(), worth.parameters().get(0).name(), isAhead, DISCOUNT),
                FarValues.name(worth.name(), link.name(), isAhead));
          }
        }
      }
    }
  }

  private boolean readsState(Expression expression) {
    return reads(expression, fluent -> fluent.kind() == Fluent.Kind.STATE);
  }

  private boolean readsActions(Expression expression) {
    return reads(expression, fluent -> fluent.kind() == Fluent.Kind.ACTION);
  }

  private boolean readsReals(Expression expression) {
    return reads(
        expression, fluent -> fluent.kind() == Fluent.Kind.STATE && fluent.range().isReal());
  }

  private boolean isAboutOneThing(Lambda function) {
    return function.parameters().size() <= 1
        || domain.fluents(Fluent.Kind.STATE).stream()
            .anyMatch(
                fluent ->
                    Lists.transform(fluent.parameters(), Type::name).equals(function.types()));
  }

  private boolean reads(Expression expression, Predicate<Fluent> test) {
    return expression.has(
        node ->
            node instanceof Read read
                && fluents.containsKey(read.predicate())
                && test.test(fluents.get(read.predicate())));
  }

  private void offer(String name, Lambda function) {
    Expression body = function.body();
    if (!(body instanceof Read) && canBeStored(body) && readsState(body) && !readsActions(body)) {
      found.putIfAbsent(function.canonical(), name);
    }
  }

  private static boolean canBeStored(Expression body) {
    return Iterables.size(body.nodes()) <= MOST_PARTS
        && depth(body) <= DEEPEST
        && !body.has(MeanField.UNKNOWN::equals);
  }

  private static int depth(Expression expression) {
    return 1 + expression.parts().stream().mapToInt(RuleFormulas::depth).max().orElse(0);
  }

  private Expression idle(Expression expression) {
    return Expressions.rewrite(
        expression,
        node -> {
          Fluent fluent = node instanceof Read read ? fluents.get(read.predicate()) : null;
          return fluent != null && fluent.kind() == Fluent.Kind.ACTION
              ? MeanField.unset(fluent)
              : node;
        });
  }

  /** How much higher something is with one ground action than with none. */
  private void offerEffect(String prefix, Fluent action, Expression outcome) {
    List<Variable> parameters = action.parameters().stream().map(rules::variable).toList();
    Lambda effect =
        new Lambda(
            parameters,
            call(
                Operation.PRODUCT,
                possible(action, parameters),
                change(outcome, action, parameters)));
    if (isAboutOneThing(effect) && !effect.body().has(node -> isQuadratic(node, parameters))) {
      offer(prefix + action, effect);
    }
  }

  /**
   * What the preconditions ask of the constants for one ground action. Without it, an action along
   * a relation would have a fact for all pairs, and an object's links would grow with the instance.
   */
  private Expression possible(Fluent action, List<Variable> taken) {
    return call(
        Operation.AND,
        domain.rules().preconditions().stream()
            .flatMap(precondition -> clauses(rules.of(precondition, false)))
            .flatMap(
                clause ->
                    Streams.stream(clause.nodes())
                        .filter(
                            node ->
                                node instanceof Read read
                                    && read.predicate().equals(action.name())
                                    && read.parts().size() == clause.free().size()
                                    && read.parts().containsAll(clause.free()))
                        .limit(1)
                        .map(
                            read -> {
                              Map<Expression, Expression> renamed = new HashMap<>();
                              Streams.forEachPair(
                                  read.parts().stream(), taken.stream(), renamed::put);
                              return Expressions.replace(
                                  Expressions.replace(clause, Map.of(read, ONE)), renamed);
                            }))
            .filter(
                condition ->
                    !readsState(condition) && !readsActions(condition) && canBeStored(condition))
            .toList());
  }

  /** The parts that must all hold, for all values of their free variables. */
  private static Stream<Expression> clauses(Expression condition) {
    boolean isConjunction =
        (condition instanceof Fold fold && fold.operation() == Operation.AND)
            || (condition instanceof Call call && call.operation() == Operation.AND);
    return isConjunction
        ? condition.parts().stream().flatMap(RuleFormulas::clauses)
        : Stream.of(condition);
  }

  /** Whether it runs over all objects to find the action's own among them. */
  private static boolean isQuadratic(Expression node, List<Variable> taken) {
    return node instanceof Fold fold
        && fold.has(
            part ->
                part instanceof Call call
                    && call.operation() == Operation.EQUAL
                    && call.parts().get(0) instanceof Variable
                    && taken.contains(call.parts().get(1)));
  }

  /** Goes down through sums, so that only the terms which the action changes are left. */
  private Expression change(Expression node, Fluent action, List<Variable> taken) {
    List<Expression> changing =
        node.parts().stream().filter(part -> reads(part, action::equals)).toList();
    List<Expression> parts = node.parts();
    if (node instanceof Fold fold && fold.operation() == Operation.SUM) {
      return Expressions.fold(Operation.SUM, fold.variables(), change(fold.term(), action, taken));
    }
    if (node instanceof Call call) {
      Operation operation = call.operation();
      if (operation == Operation.SUM || operation == Operation.DIFFERENCE) {
        return call(operation, Lists.transform(parts, part -> change(part, action, taken)));
      }
      if (changing.size() == 1
          && (operation.isSettledBy(0)
              || (operation == Operation.RATIO && changing.contains(parts.get(0))))) {
        return call(
            operation == Operation.AND ? Operation.PRODUCT : operation,
            Lists.transform(
                parts, part -> changing.contains(part) ? change(part, action, taken) : idle(part)));
      }
    }
    Expression with =
        Expressions.rewrite(
            node,
            part ->
                part instanceof Read read && read.predicate().equals(action.name())
                    ? call(
                        Operation.AND,
                        Streams.zip(
                                read.parts().stream(),
                                taken.stream(),
                                (given, own) -> call(Operation.EQUAL, given, own))
                            .toList())
                    : part);
    return call(Operation.DIFFERENCE, idle(with), idle(node));
  }
}
