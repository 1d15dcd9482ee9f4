package io.relata.classical.internal.search;

import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Schema;
import io.relata.pddl.shared.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
 * Datalog cannot say, such as a negated fluent, counts as true.
 */
final class RelaxedRules {
  private final Task task;
  private final List<Rule> rules = new ArrayList<>();
  // By predicate, with the auxiliary ones after the domain's.
  private final List<Boolean> changes = new ArrayList<>();
  private final Condition.Literal otherGoals;
  // These two are of the action, axiom or goal in hand.
  private final Map<Integer, Integer> sorts = new HashMap<>();
  private final Map<List<Object>, Condition.Literal> auxiliaries = new HashMap<>();

  /** The schema is that of the action, if the head is one's effect. */
  record Rule(Condition.Literal head, Query body, @Nullable Schema schema) {}

  RelaxedRules(Task task) {
    this.task = task;
    task.domain().symbols().forEach(symbol -> changes.add(symbol.changes()));
    for (Schema schema : task.domain().schemas()) {
      forget();
      addEffect(schema.effect(), relax(schema.precondition()), schema);
    }
    for (List<LiftedDomain.Axiom> stratum : task.domain().strata()) {
      for (LiftedDomain.Axiom axiom : stratum) {
        forget();
        split(axiom.head(), relax(axiom.body()), null);
      }
    }
    otherGoals = auxiliary(new int[0], true);
    List<Condition> body = new ArrayList<>();
    for (Condition goal : task.otherGoals()) {
      forget();
      Condition.Literal met = auxiliary(new int[0], true);
      split(met, relax(goal), null);
      body.add(met);
    }
    add(otherGoals, body, null);
  }

  List<Rule> rules() {
    return rules;
  }

  int predicates() {
    return changes.size();
  }

  /** The atom that stands for the goal's conjuncts that are no literals. */
  Condition.Literal otherGoals() {
    return otherGoals;
  }

  boolean isAuxiliary(int predicate) {
    return predicate >= task.domain().symbols().size();
  }

  boolean changes(int predicate) {
    return changes.get(predicate);
  }

  private boolean changes(Condition condition) {
    return condition instanceof Condition.Literal literal
        ? changes(literal.predicate())
        : Condition.parts(condition).stream().anyMatch(this::changes);
  }

  static boolean isAtom(Condition condition) {
    return condition instanceof Condition.Literal literal && literal.positive();
  }

  private void forget() {
    sorts.clear();
    auxiliaries.clear();
  }

  private void addEffect(Effect effect, List<Condition> body, Schema schema) {
    if (effect instanceof Effect.Change change && change.literal().positive()) {
      split(change.literal(), body, schema);
    } else if (effect instanceof Effect.Together together) {
      together.parts().forEach(part -> addEffect(part, body, schema));
    } else if (effect instanceof Effect.Each each) {
      List<Condition> longer = new ArrayList<>(body);
      longer.addAll(relax(each.query()));
      addEffect(each.body(), longer, schema);
    }
  }

  private List<Condition> relax(Query query) {
    IntStream.of(query.variables()).forEach(variable -> sorts.put(variable, query.sort(variable)));
    return relax(new Condition.All(query.conjuncts()));
  }

  /** Atoms, and tests that read only static facts. */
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
      if (ways.stream().noneMatch(List::isEmpty)) {
        Condition.Literal either = auxiliary(free, true);
        ways.forEach(way -> split(either, way, null));
        return List.of(either);
      }
    }
    return List.of();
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
    List<Condition> atoms = body.stream().filter(RelaxedRules::isAtom).toList();
    Optional<Integer> smallest =
        variables(atoms).stream()
            .filter(variable -> !kept.contains(variable))
            .min(Comparator.comparingDouble(variable -> size(variables(with(atoms, variable)))));
    List<Condition> bucket = new ArrayList<>();
    smallest.ifPresent(variable -> bucket.addAll(with(atoms, variable)));
    Set<Integer> joined = variables(bucket);
    body.stream()
        .filter(part -> !bucket.contains(part) && !changes(part))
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

  /** A test is dropped if one of its variables is in no atom of the rule. */
  private void add(Condition.Literal head, List<Condition> body, @Nullable Schema schema) {
    Set<Integer> own =
        variables(
            Stream.concat(Stream.of(head), body.stream()).filter(RelaxedRules::isAtom).toList());
    rules.add(
        new Rule(
            head,
            new Query(
                Ints.toArray(own),
                own.stream().mapToInt(this::sort).toArray(),
                new Condition.All(
                    body.stream()
                        .filter(part -> own.containsAll(variables(List.of(part))))
                        .toList())),
            schema));
  }
}
