package io.relata.pddl.internal;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Task;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Reads a problem of a domain. */
public final class ProblemReader {
  private static final List<String> SECTIONS =
      List.of(
          ":domain",
          ":requirements",
          ":objects",
          ":init",
          ":goal",
          ":goal-reward",
          ":metric",
          ":length");
  private static final int MOST_OBJECTS = 1_000_000;
  private static final int MOST_SPELLED_OUT = 100_000;

  private final LiftedDomain domain;
  private final Names names;
  private final IntArrayList facts = new IntArrayList();
  private final List<BigFraction> values = new ArrayList<>();
  private final BitSet hasNegativeValues = new BitSet();
  private final List<Effect> draws = new ArrayList<>();
  private final List<Condition> goals = new ArrayList<>();
  private final boolean[] pricesActions;
  private int slots;

  private ProblemReader(LiftedDomain domain) {
    this.domain = domain;
    names = new Names(domain);
    slots = domain.slots();
    pricesActions = new boolean[domain.symbols().size()];
    domain
        .effects()
        .forEach(
            effect -> {
              if (effect instanceof Effect.Pay pay
                  && pay.isCost()
                  && pay.amount() instanceof Expression.Fluent price) {
                pricesActions[price.atom().predicate()] = true;
              }
            });
  }

  public static Task read(Source source, LiftedDomain domain) {
    return new ProblemReader(domain).read(source.definition("problem"));
  }

  private Task read(Node definition) {
    Sections sections = new Sections(definition, SECTIONS);
    for (Node section : sections.all(":objects")) {
      if (section.size() > MOST_OBJECTS) {
        throw section.error("a problem may have at most a million objects");
      }
      names.declareObjects(section.from(1));
    }
    if (!names.undeclared.isEmpty()) {
      throw names.undeclared.values().iterator().next();
    }
    sections.contents(":init").forEach(this::fact);
    Optional<Node> goal = sections.one(":goal");
    Optional<Double> goalReward =
        sections.one(":goal-reward").map(reward -> reward.taking(1).get(1).number());
    boolean hasRewards =
        goalReward.isPresent()
            || domain
                .effects()
                .anyMatch(effect -> effect instanceof Effect.Pay pay && !pay.isCost());
    MetricReader counted =
        new MetricReader(sections.one(":metric"), hasRewards, domain, names, hasNegativeValues);
    Task.Metric metric = counted.metric;
    if (goal.isEmpty() && metric != Task.Metric.REWARD) {
      throw definition.error("this problem has no :goal");
    }
    goal.ifPresentOrElse(
        found -> spellOut(found.taking(1).get(1), new Formulas(names), 1),
        () -> goals.add(new Condition.Any(List.of())));
    return new Task(
        domain,
        sections.name(),
        names.objects,
        IntStream.range(0, names.sorts.size()).mapToObj(names::members).toList(),
        facts,
        values,
        new Effect.Together(draws),
        goals.stream()
            .filter(Condition.Literal.class::isInstance)
            .map(Condition.Literal.class::cast)
            .toList(),
        goals.stream().filter(part -> !(part instanceof Condition.Literal)).toList(),
        metric,
        counted.objective,
        counted.counters(goals),
        metric.isCost() ? 0 : metric == Task.Metric.GOAL ? 1 : goalReward.orElse(0.0),
        slots,
        names.warnings);
  }

  private void fact(Node fact) {
    switch (names.isPredicate(fact.head()) && !isTimed(fact) ? "an atom" : fact.head()) {
      case "and" -> fact.from(1).forEach(this::fact);
      case "not" -> names.symbol(fact.taking(1).get(1), false);
      case "=" -> value(fact.taking(2));
      case "probabilistic", "oneof" -> draw(fact);
      default -> {
        if (isTimed(fact)) {
          throw fact.error("timed initial literals are not supported");
        }
        add(fact, names.symbol(fact, false));
      }
    }
  }

  private static boolean isTimed(Node fact) {
    return fact.is("at") && fact.size() == 3 && !fact.get(2).isWord();
  }

  private void add(Node atom, int symbol) {
    if (domain.symbols().get(symbol).kind() == LiftedDomain.Kind.DERIVED) {
      throw atom.error("'" + atom.head() + "' is derived, so nothing else may set it");
    }
    facts.add(symbol);
    for (int i = 1; i < atom.size(); i++) {
      int object = names.object(atom.get(i));
      names.checkType(atom.get(i), object, symbol, i - 1);
      facts.add(object);
    }
  }

  private void value(Node fact) {
    Node function = Formulas.called(fact.get(1));
    BigFraction value = fact.get(2).fraction();
    String name = function.head();
    if (names.isAccount(name)) {
      if (value.signum() != 0) {
        throw fact.error("'" + name + "' must start at 0");
      }
      return;
    }
    if (!names.isFunction(name)) {
      names.ignoreFunction(function.get(0));
      return;
    }
    int symbol = names.symbol(function, true);
    if (value.signum() < 0 && pricesActions[symbol]) {
      throw fact.error("a cost must not be negative");
    }
    add(function, symbol);
    values.add(value);
    hasNegativeValues.set(symbol, hasNegativeValues.get(symbol) || value.signum() < 0);
  }

  private void draw(Node fact) {
    Formulas formulas = new Formulas(names);
    Effect draw = formulas.effect(fact);
    if (Effect.all(draw)
        .anyMatch(
            effect ->
                effect instanceof Effect.Update
                    || (effect instanceof Effect.Change change
                        && !domain.symbols().get(change.literal().predicate()).changes()))) {
      throw fact.error("only facts that some action changes can be left to chance");
    }
    draws.add(draw);
    slots = Math.max(slots, formulas.slots());
  }

  /** A goal over all objects becomes a conjunct for each, so that they can be counted and seen. */
  private void spellOut(Node goal, Formulas formulas, double copies) {
    if (goal.is("and")) {
      goal.from(1).forEach(part -> spellOut(part, formulas, copies));
      return;
    }
    if (goal.is("forall")) {
      List<Names.Typed> variables = Names.typed(goal.taking(2).get(1).items());
      List<List<Integer>> ranges =
          variables.stream()
              .map(one -> names.members(names.sort(one)).stream().map(o -> ~o).boxed().toList())
              .toList();
      double more = ranges.stream().mapToDouble(List::size).reduce(copies, (a, b) -> a * b);
      if (more > 0 && more <= MOST_SPELLED_OUT) {
        for (List<Integer> terms : Lists.cartesianProduct(ranges)) {
          formulas.with(
              variables,
              Ints.toArray(terms),
              () -> {
                spellOut(goal.get(2), formulas, more);
                return goal;
              });
        }
        return;
      }
    }
    Formulas own = formulas.afresh();
    goals.addAll(Condition.conjuncts(own.condition(goal, true)));
    slots = Math.max(slots, own.slots());
  }
}
