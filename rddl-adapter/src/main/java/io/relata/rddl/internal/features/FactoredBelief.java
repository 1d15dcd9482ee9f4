package io.relata.rddl.internal.features;

import static io.relata.wrappers.shared.Expressions.ONE;
import static io.relata.wrappers.shared.Expressions.ZERO;
import static io.relata.wrappers.shared.Expressions.call;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Streams;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.wrappers.shared.Expression;
import io.relata.wrappers.shared.Expression.Literal;
import io.relata.wrappers.shared.Expression.Read;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Expressions;
import io.relata.wrappers.shared.Lambda;
import io.relata.wrappers.shared.Operation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a POMDP's belief as formulas: each hidden fluent is predicted by its rule, and corrected
 * by Bayes' rule. The fluents are taken for independent (Boyen and Koller, 1998).
 */
final class FactoredBelief {
  static final String PRIOR = "prior:";
  static final String BELIEF = "belief:";
  static final String BEFORE = "before:" + BELIEF;
  private static final String BEGUN = "belief:begun:";
  // A rule is worked out for each value of so many of the fluents that it reads more than once.
  private static final int MOST_SPLITS = 3;
  // No observation is impossible, since the belief may be wrong.
  private static final Literal SURPRISE = new Literal(1e-4);

  private final Domain domain;
  private final MeanField rules;
  private final Map<String, Fluent> hidden;

  FactoredBelief(Domain domain, MeanField rules) {
    this.domain = domain;
    this.rules = rules;
    hidden = Maps.uniqueIndex(domain.fluents(Fluent.Kind.STATE), Fluent::name);
  }

  /** By name and in order; none if a fluent would not be 0 where it has no fact. */
  Map<String, Lambda> definitions() {
    if (Stream.concat(
            hidden.values().stream().filter(fluent -> !fluent.range().isBool()),
            domain.fluents(Fluent.Kind.ACTION).stream())
        .anyMatch(fluent -> !MeanField.unset(fluent).equals(ZERO))) {
      return Map.of();
    }
    Map<String, Lambda> definitions = new LinkedHashMap<>();
    Map<String, Lambda> corrected = new LinkedHashMap<>();
    Map<String, String> uncorrected = new HashMap<>();
    for (Cpf cpf : domain.rules().cpfs()) {
      if (cpf.fluent().kind() == Fluent.Kind.STATE) {
        String name = cpf.fluent().name();
        Lambda posterior = posterior(cpf.fluent());
        if (posterior.body() instanceof Read) {
          uncorrected.put(PRIOR + name, BELIEF + name);
        } else {
          corrected.put(BELIEF + name, posterior);
        }
        definitions.put(uncorrected.getOrDefault(PRIOR + name, PRIOR + name), prior(cpf));
      }
    }
    definitions.putAll(corrected);
    definitions.put(BEGUN, Lambda.of(ONE));
    definitions.replaceAll(
        (name, function) ->
            new Lambda(
                function.parameters(),
                Expressions.rewrite(
                    function.body(),
                    node ->
                        node instanceof Read read
                            ? new Read(
                                uncorrected.getOrDefault(read.predicate(), read.predicate()),
                                read.parts())
                            : node)));
    return definitions;
  }

  private Lambda prior(Cpf cpf) {
    Lambda rule = rules.of(cpf);
    return new Lambda(
        rule.parameters(),
        onceBegun(
            split(rule.body(), rule.parameters(), MOST_SPLITS),
            new Read("start:" + cpf.fluent().name(), List.copyOf(rule.parameters()))));
  }

  private static Expression onceBegun(Expression later, Expression first) {
    return call(Operation.IF, new Read("before:" + BEGUN, List.of()), later, first);
  }

  /** A fluent that is read twice is not independent of itself. */
  private Expression split(Expression body, List<Variable> parameters, int most) {
    Multiset<Read> reads = LinkedHashMultiset.create(Iterables.filter(body.nodes(), Read.class));
    return reads.elementSet().stream()
        .filter(
            read ->
                most > 0
                    && reads.count(read) > 1
                    && isChance(read)
                    && parameters.containsAll(read.free()))
        .max(Comparator.comparingInt(reads::count))
        .map(
            read ->
                call(
                    Operation.IF,
                    read,
                    split(Expressions.replace(body, Map.of(read, ONE)), parameters, most - 1),
                    split(Expressions.replace(body, Map.of(read, ZERO)), parameters, most - 1)))
        .orElse(body);
  }

  private boolean isChance(Read read) {
    return hidden.values().stream()
        .anyMatch(
            fluent -> fluent.range().isBool() && read.predicate().equals(BEFORE + fluent.name()));
  }

  /** The prior itself if no boolean observation tells of the fluent. */
  private Lambda posterior(Fluent fluent) {
    List<Variable> parameters = fluent.parameters().stream().map(rules::variable).toList();
    Read prior = new Read(PRIOR + fluent.name(), List.copyOf(parameters));
    Expression ifTrue = fluent.range().isBool() ? likelihood(prior, ONE) : ONE;
    if (ifTrue.equals(ONE)) {
      return new Lambda(parameters, prior);
    }
    Expression with = call(Operation.PRODUCT, prior, ifTrue);
    Expression without =
        call(Operation.PRODUCT, call(Operation.NOT, prior), likelihood(prior, ZERO));
    return new Lambda(
        parameters,
        onceBegun(call(Operation.RATIO, with, call(Operation.SUM, with, without)), prior));
  }

  /** Of all that is observed, if one ground fluent has a value. */
  private Expression likelihood(Read fact, Expression value) {
    return call(
        Operation.PRODUCT,
        domain.rules().cpfs().stream()
            .filter(
                cpf -> cpf.fluent().kind() == Fluent.Kind.OBSERVED && cpf.fluent().range().isBool())
            .map(cpf -> likelihood(cpf, fact, value))
            .toList());
  }

  private Expression likelihood(Cpf observation, Read fact, Expression value) {
    Lambda rule = rules.of(observation);
    Set<Read> reads =
        Streams.stream(Iterables.filter(rule.body().nodes(), Read.class))
            .filter(read -> read.predicate().equals(fact.predicate()))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (reads.isEmpty()) {
      return ONE;
    }
    Map<Expression, Expression> known = new HashMap<>();
    List<Expression> arguments = reads.iterator().next().parts();
    // Otherwise, any ground observation may tell of the fact.
    boolean isOwn =
        reads.size() == 1
            && rule.parameters().containsAll(arguments)
            && Set.copyOf(arguments).size() == arguments.size();
    for (Read read : reads) {
      Expression isSame =
          call(
              Operation.AND,
              Streams.zip(
                      read.parts().stream(),
                      fact.parts().stream(),
                      (a, b) -> call(Operation.EQUAL, a, b))
                  .toList());
      known.put(read, isOwn ? value : call(Operation.IF, isSame, value, read));
    }
    Expression chance = Expressions.replace(rule.body(), known);
    Expression seen = new Read(observation.fluent().name(), List.copyOf(rule.parameters()));
    Expression term =
        call(
            Operation.SUM, SURPRISE, call(Operation.IF, seen, chance, call(Operation.NOT, chance)));
    Map<Expression, Expression> bound = new HashMap<>();
    for (int i = 0; isOwn && i < arguments.size(); i++) {
      bound.put(arguments.get(i), fact.parts().get(i));
    }
    return Expressions.fold(
        Operation.PRODUCT,
        rule.parameters().stream().filter(variable -> !bound.containsKey(variable)).toList(),
        Expressions.replace(term, bound));
  }
}
