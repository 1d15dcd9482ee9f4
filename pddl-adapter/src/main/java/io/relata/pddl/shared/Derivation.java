package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Keeps a database's derived atoms up to date. Predicates that depend on each other form a group,
 * which is derived anew, semi-naively, only when one that it reads has changed.
 */
final class Derivation {
  private final Task task;
  private final Database facts;
  private final Joins joins;
  private final IntConsumer flip;
  // Each after those that it reads.
  private final List<Group> groups = new ArrayList<>();

  private static final class Group {
    final List<LiftedDomain.Axiom> axioms = new ArrayList<>();
    final BitSet heads = new BitSet();
    final BitSet inputs = new BitSet();
    // Those that read the group's own atoms within a formula, where no join can start from one.
    final List<LiftedDomain.Axiom> nested = new ArrayList<>();
    long version;
    boolean isKnown;
  }

  Derivation(Task task, Database facts, Joins joins, IntConsumer flip) {
    this.task = task;
    this.facts = facts;
    this.joins = joins;
    this.flip = flip;
    List<LiftedDomain.Axiom> axioms =
        task.domain().strata().stream().flatMap(List::stream).toList();
    Map<BitSet, Group> byDependencies = new LinkedHashMap<>();
    Map<Integer, BitSet> dependencies = dependencies(axioms);
    for (LiftedDomain.Axiom axiom : axioms) {
      Group group =
          byDependencies.computeIfAbsent(
              dependencies.get(axiom.head().predicate()), key -> new Group());
      group.axioms.add(axiom);
      group.heads.set(axiom.head().predicate());
      reads(axiom).forEach(group.inputs::set);
    }
    byDependencies.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getKey().cardinality()))
        .forEach(entry -> groups.add(entry.getValue()));
    for (Group group : groups) {
      group.inputs.andNot(group.heads);
      group.axioms.stream()
          .filter(
              axiom ->
                  axiom.body().conjuncts().stream()
                      .filter(part -> !(part instanceof Condition.Literal))
                      .flatMap(Condition::atoms)
                      .anyMatch(atom -> group.heads.get(atom.predicate())))
          .forEach(group.nested::add);
    }
  }

  private static IntStream reads(LiftedDomain.Axiom axiom) {
    return axiom.body().conjuncts().stream()
        .flatMap(Condition::atoms)
        .mapToInt(Condition.Literal::predicate);
  }

  /** Of each derived predicate: itself, and all that it reads, however indirectly. */
  private static Map<Integer, BitSet> dependencies(List<LiftedDomain.Axiom> axioms) {
    Map<Integer, BitSet> all = new HashMap<>();
    for (LiftedDomain.Axiom axiom : axioms) {
      BitSet own = all.computeIfAbsent(axiom.head().predicate(), key -> new BitSet());
      IntStream.concat(IntStream.of(axiom.head().predicate()), reads(axiom)).forEach(own::set);
    }
    all.forEach(
        (via, further) ->
            all.values().stream().filter(own -> own.get(via)).forEach(own -> own.or(further)));
    return all;
  }

  void update() {
    for (Group group : groups) {
      long version = 0;
      for (int input = group.inputs.nextSetBit(0);
          input >= 0;
          input = group.inputs.nextSetBit(input + 1)) {
        version ^= facts.hash(input);
      }
      if (!group.isKnown || version != group.version) {
        // A deadline may cut it short.
        group.isKnown = false;
        derive(group);
        group.version = version;
        group.isKnown = true;
      }
    }
  }

  /** The least fixed point. */
  private void derive(Group group) {
    group.heads.stream().forEach(head -> IntStream.of(facts.atomsOf(head).toArray()).forEach(flip));
    IntArrayList fresh = new IntArrayList();
    int[] binding = task.newBinding();
    for (List<LiftedDomain.Axiom> whole = group.axioms; !whole.isEmpty(); ) {
      whole.forEach(axiom -> fire(axiom, task.newBinding(), fresh));
      whole = fresh.isEmpty() ? List.of() : group.nested;
      while (!fresh.isEmpty()) {
        int atom = fresh.removeLast();
        for (LiftedDomain.Axiom axiom : group.axioms) {
          for (Condition part : axiom.body().conjuncts) {
            if (part instanceof Condition.Literal literal
                && literal.predicate() == facts.atoms().predicate(atom)
                && joins.match(axiom.body(), literal.terms(), atom, binding)) {
              fire(axiom, binding, fresh);
            }
          }
        }
      }
    }
  }

  private void fire(LiftedDomain.Axiom axiom, int[] binding, IntArrayList fresh) {
    int first = fresh.size();
    joins.find(
        axiom.body(),
        binding,
        answer -> {
          int atom = facts.atoms().number(axiom.head().predicate(), axiom.head().terms(), answer);
          if (!facts.holds(atom)) {
            fresh.add(atom);
          }
          return false;
        });
    for (int i = first; i < fresh.size(); i++) {
      if (!facts.holds(fresh.get(i))) {
        flip.accept(fresh.get(i));
      }
    }
  }
}
