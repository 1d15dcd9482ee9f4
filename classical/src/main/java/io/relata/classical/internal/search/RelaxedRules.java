package io.relata.classical.internal.search;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Schema;
import io.relata.pddl.shared.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A task without its deletes, as a Datalog program. Each rule is split by eliminating one variable
 * at a time (Helmert, 2009), so an action with millions of groundings has few ground rules. What
 * Datalog cannot say, such as a negation or a comparison, stays with a rule as a test. A delete
 * derives its atom's negation where a test may need that, and an action's numeric effects derive an
 * atom of their own.
 */
final class RelaxedRules {
  // A test with more variables would make rules too large.
  private static final int WIDEST_TEST = 3;

  private final Task task;
  private final List<Rule> rules = new ArrayList<>();
  // By predicate, with the auxiliary ones after the domain's.
  private final List<Boolean> changes = new ArrayList<>();
  private final BitSet negated = new BitSet();
  private final Map<Integer, Updates> updates = new LinkedHashMap<>();
  // By schema.
  private final List<Optional<Updates>> plainUpdates = new ArrayList<>();
  // These two are of the action, axiom or goal in hand.
  private final Map<Integer, Integer> sorts = new HashMap<>();
  private final Map<List<Object>, Condition.Literal> auxiliaries = new HashMap<>();

  /** The schema is that of the action, if the head is one's effect. */
  record Rule(Condition.Literal head, Query body, List<Condition> tests, @Nullable Schema schema) {}

  /** Numeric effects that happen together, and the atom that says so. */
  record Updates(Condition.Literal head, List<Effect.Update> effects) {}

  RelaxedRules(Task task) {
    this.task = task;
    task.domain().symbols().forEach(symbol -> changes.add(symbol.changes()));
    task.domain().symbols().forEach(symbol -> changes.add(true));
    findNegated();
    for (Schema schema : task.domain().schemas()) {
      forget();
      plainUpdates.add(addEffects(schema.effect(), relax(schema.precondition()), schema));
    }
    for (List<LiftedDomain.Axiom> stratum : task.domain().strata()) {
      for (LiftedDomain.Axiom axiom : stratum) {
        forget();
        split(axiom.head(), relax(axiom.body()), null);
      }
    }
  }

  /** Finds the fluents that something needs false. */
  private void findNegated() {
    Set<Condition> idle = Sets.newIdentityHashSet();
    for (Schema schema : task.domain().schemas()) {
      schema.precondition().conjuncts().stream()
          .filter(
              conjunct ->
                  conjunct instanceof Condition.Literal
                      && Effect.all(schema.effect())
                          .anyMatch(effect -> !isIdleFor(Condition.TRUE, effect)))
          .filter(
              conjunct ->
                  Effect.all(schema.effect()).allMatch(effect -> isIdleFor(conjunct, effect)))
          .forEach(idle::add);
    }
    Streams.concat(task.domain().conditions(), task.goals().stream(), task.otherGoals().stream())
        .filter(condition -> !idle.contains(condition))
        .forEach(condition -> findNegated(condition, true));
  }

  private void findNegated(Condition condition, boolean positive) {
    if (condition instanceof Condition.Literal literal) {
      if (literal.positive() != positive && !negated.get(literal.predicate())) {
        negated.set(literal.predicate());
        axioms(literal.predicate())
            .forEach(axiom -> findNegated(new Condition.Exists(axiom.body(), true), false));
      }
    }
    boolean within =
        condition instanceof Condition.Exists exists ? exists.positive() == positive : positive;
    Condition.parts(condition).forEach(part -> findNegated(part, within));
  }

  /**
   * Whether a condition only keeps an effect from adding what holds already, or the effect adds
   * nothing.
   */
  private static boolean isIdleFor(Condition condition, Effect effect) {
    if (effect instanceof Effect.Change change && change.literal().positive()) {
      return condition instanceof Condition.Literal literal
          && !literal.positive()
          && literal.predicate() == change.literal().predicate()
          && Arrays.equals(literal.terms(), change.literal().terms());
    }
    return !(effect instanceof Effect.Update);
  }

  Stream<LiftedDomain.Axiom> axioms(int predicate) {
    return task.domain().strata().stream()
        .flatMap(List::stream)
        .filter(axiom -> axiom.head().predicate() == predicate);
  }

  List<Rule> rules() {
    return rules;
  }

  int predicates() {
    return changes.size();
  }

  /** The predicate that a fluent's deletes derive; -1 if nothing needs it false. */
  int negation(int predicate) {
    return negated.get(predicate) ? task.domain().symbols().size() + predicate : -1;
  }

  /** The fluent of which a predicate is the negation; -1 if it is none. */
  int negated(int predicate) {
    int count = task.domain().symbols().size();
    return predicate >= count && predicate < 2 * count ? predicate - count : -1;
  }

  Collection<Updates> updates() {
    return updates.values();
  }

  /** Those that an action has under no condition. */
  Optional<Updates> updates(Schema schema) {
    return plainUpdates.get(schema.index());
  }

  /** Whether it only holds a split rule together. */
  boolean isAuxiliary(int predicate) {
    return predicate >= 2 * task.domain().symbols().size() && !updates.containsKey(predicate);
  }

  boolean changes(int predicate) {
    return changes.get(predicate);
  }

  boolean changes(Condition condition) {
    return Condition.atoms(condition).anyMatch(atom -> changes(atom.predicate()));
  }

  private boolean isTest(Condition condition) {
    return !isAtom(condition) && changes(condition);
  }

  /** Whether a rule keeps its variables together. */
  private boolean isJoined(Condition condition) {
    return isAtom(condition)
        || (isTest(condition) && variables(List.of(condition)).size() <= WIDEST_TEST);
  }

  static boolean isAtom(Condition condition) {
    return condition instanceof Condition.Literal literal && literal.positive();
  }

  private void forget() {
    sorts.clear();
    auxiliaries.clear();
  }

  /** Returns its updates, but for those of counters. */
  private Optional<Updates> addEffects(Effect effects, List<Condition> body, Schema schema) {
    List<Effect.Update> numeric = new ArrayList<>();
    for (Effect effect : Effect.conjuncts(effects)) {
      if (effect instanceof Effect.Change change) {
        Condition.Literal atom = change.literal();
        if (atom.positive()) {
          split(atom, body.stream().filter(part -> !isIdleFor(part, effect)).toList(), schema);
        } else if (negation(atom.predicate()) >= 0) {
          split(
              new Condition.Literal(negation(atom.predicate()), atom.terms(), true), body, schema);
        }
      } else if (effect instanceof Effect.Update update
          && !task.counters().get(update.target().predicate())) {
        numeric.add(update);
      } else if (effect instanceof Effect.Each each) {
        addEffects(
            each.body(), ImmutableList.copyOf(Iterables.concat(body, relax(each.query()))), schema);
      }
    }
    if (numeric.isEmpty()) {
      return Optional.empty();
    }
    List<Condition> read =
        numeric.stream()
            .<Condition>flatMap(
                update ->
                    Stream.concat(
                        Stream.of(update.target()), Expression.functions(update.amount())))
            .toList();
    Updates own = new Updates(auxiliary(Ints.toArray(variables(read)), true), numeric);
    updates.put(own.head().predicate(), own);
    split(own.head(), body, schema);
    return Optional.of(own);
  }

  private List<Condition> relax(Query query) {
    IntStream.of(query.variables()).forEach(variable -> sorts.put(variable, query.sort(variable)));
    return relax(new Condition.All(query.conjuncts()));
  }

  /** Atoms and tests. */
  private List<Condition> relax(Condition condition) {
    if (condition instanceof Condition.All all) {
      return all.parts().stream().flatMap(part -> relax(part).stream()).toList();
    }
    if (condition instanceof Condition.Exists exists && exists.positive()) {
      return relax(exists.query());
    }
    if (isAtom(condition) || !changes(condition)) {
      return List.of(condition);
    }
    if (condition instanceof Condition.Any any) {
      int[] free = Ints.toArray(variables(List.of(condition)));
      List<List<Condition>> ways = any.parts().stream().map(this::relax).toList();
      if (ways.stream().allMatch(way -> way.stream().anyMatch(RelaxedRules::isAtom))) {
        Condition.Literal either = auxiliary(free, true);
        ways.forEach(way -> split(either, way, null));
        return List.of(either);
      }
    }
    boolean isIdle =
        condition instanceof Condition.Comparison comparison
            ? comparison.isDefinedness()
            : condition instanceof Condition.Literal literal && negation(literal.predicate()) < 0;
    return isIdle ? List.of() : List.of(condition);
  }

  private Set<Integer> variables(List<Condition> parts) {
    return parts.stream()
        .flatMapToInt(Condition::terms)
        .filter(sorts::containsKey)
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void split(Condition.Literal head, List<Condition> body, @Nullable Schema schema) {
    Set<Integer> kept = variables(List.of(head));
    List<Condition> atoms = body.stream().filter(this::isJoined).toList();
    Optional<Integer> smallest =
        variables(atoms).stream()
            .filter(variable -> !kept.contains(variable))
            .min(Comparator.comparingDouble(variable -> size(variables(with(atoms, variable)))));
    List<Condition> bucket = new ArrayList<>();
    smallest.ifPresent(variable -> bucket.addAll(with(atoms, variable)));
    Set<Integer> joined = variables(bucket);
    body.stream()
        .filter(part -> !bucket.contains(part) && !(changes(part) && isJoined(part)))
        .filter(part -> joined.containsAll(variables(List.of(part))))
        .toList()
        .forEach(bucket::add);
    List<Condition> others = atoms.stream().filter(atom -> !bucket.contains(atom)).toList();
    if (smallest.isEmpty() || others.isEmpty()) {
      add(head, body, schema);
      return;
    }
    joined.retainAll(Sets.union(kept, variables(others)));
    List<Condition> rest = new ArrayList<>(body);
    rest.removeAll(bucket);
    rest.add(projection(bucket, Ints.toArray(joined)));
    split(head, rest, schema);
  }

  private static List<Condition> with(List<Condition> atoms, int variable) {
    return atoms.stream()
        .filter(atom -> Condition.terms(atom).anyMatch(t -> t == variable))
        .toList();
  }

  private double size(Set<Integer> variables) {
    return variables.stream()
        .mapToDouble(variable -> Math.log1p(task.members().get(sort(variable)).cardinality()))
        .sum();
  }

  private int sort(int variable) {
    return Objects.requireNonNull(sorts.get(variable));
  }

  /** An action's effects share their projections. */
  private Condition.Literal projection(List<Condition> body, int[] variables) {
    List<Object> key = List.of(Set.copyOf(body), Ints.asList(variables));
    Condition.Literal head = auxiliaries.get(key);
    if (head == null) {
      head = auxiliary(variables, body.stream().anyMatch(this::changes));
      auxiliaries.put(key, head);
      add(head, body, null);
    }
    return head;
  }

  private Condition.Literal auxiliary(int[] variables, boolean isChanging) {
    changes.add(isChanging);
    return new Condition.Literal(changes.size() - 1, variables, true);
  }

  /** A test is dropped if one of its variables is in nothing that the rule joins. */
  private void add(Condition.Literal head, List<Condition> body, @Nullable Schema schema) {
    Set<Integer> own =
        variables(Stream.concat(Stream.of(head), body.stream()).filter(this::isJoined).toList());
    Map<Boolean, List<Condition>> tests =
        body.stream()
            .filter(part -> own.containsAll(variables(List.of(part))))
            .collect(Collectors.partitioningBy(this::isTest));
    rules.add(
        new Rule(
            head,
            new Query(
                Ints.toArray(own),
                own.stream().mapToInt(this::sort).toArray(),
                new Condition.All(requireNonNull(tests.get(false)))),
            requireNonNull(tests.get(true)),
            schema));
  }
}
