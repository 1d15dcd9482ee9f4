package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Database;
import io.relata.pddl.shared.Joins;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The instances of {@link RelaxedRules} that can fire from a state, found semi-naively. */
final class GroundRelaxedRules {
  private final RelaxedRules program;
  private final Task task;
  private final Atoms atoms;
  private final Database reached;
  private final Joins joins;
  // Of each rule, the atoms of its body that can change.
  private final Condition.Literal[][] changing;
  // Of each instance: its rule, its head, the atoms that it needs, and its variables' objects.
  private final IntArrayList cells = new IntArrayList();
  private final IntArrayList starts = new IntArrayList();
  private final IntArrayList waiting = new IntArrayList();
  private final BitSet met = new BitSet();

  @SuppressWarnings("ArrayRecordComponent")
  private record Trigger(int rule, int[] terms) {}

  private GroundRelaxedRules(MutableState world) {
    task = world.task();
    program = new RelaxedRules(task);
    atoms = world.atoms();
    reached = new Database(atoms, program.predicates(), task.objects().size());
    joins = new Joins(reached, task);
    changing =
        program.rules().stream()
            .map(
                rule ->
                    atomsOf(rule)
                        .filter(atom -> program.changes(atom.predicate()))
                        .toArray(Condition.Literal[]::new))
            .toArray(Condition.Literal[][]::new);
  }

  /** Absent if they take too long, or too much memory. */
  static Optional<GroundRelaxedRules> of(MutableState world, Deadline deadline) {
    GroundRelaxedRules ground = new GroundRelaxedRules(world);
    return ground.explore(world, deadline) ? Optional.of(ground) : Optional.empty();
  }

  private static Stream<Condition.Literal> atomsOf(RelaxedRules.Rule rule) {
    return rule.body().conjuncts().stream()
        .filter(RelaxedRules::isAtom)
        .map(Condition.Literal.class::cast);
  }

  private boolean explore(MutableState world, Deadline deadline) {
    List<List<Trigger>> triggers = new ArrayList<>();
    for (int predicate = 0; predicate < program.predicates(); predicate++) {
      triggers.add(new ArrayList<>());
      if (isGiven(predicate)) {
        IntStream.of(world.facts().atomsOf(predicate).toArray()).forEach(reached::flip);
      }
    }
    IntStream.of(world.state()).forEach(this::meet);
    int[] binding = task.newBinding();
    for (int rule = 0; rule < changing.length; rule++) {
      List<Condition.Literal> own =
          atomsOf(program.rules().get(rule)).filter(atom -> !isGiven(atom.predicate())).toList();
      for (Condition.Literal atom : own) {
        triggers.get(atom.predicate()).add(new Trigger(rule, atom.terms()));
      }
      if (own.isEmpty() && !fire(rule, binding, deadline)) {
        return false;
      }
    }
    for (int next = 0; next < waiting.size(); next++) {
      int atom = waiting.get(next);
      reached.flip(atom);
      for (Trigger trigger : triggers.get(atoms.predicate(atom))) {
        Query body = program.rules().get(trigger.rule()).body();
        if (joins.match(body, trigger.terms(), atom, binding)
            && !fire(trigger.rule(), binding, deadline)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isGiven(int predicate) {
    return !program.isAuxiliary(predicate) && !program.changes(predicate);
  }

  private void meet(int atom) {
    if (!met.get(atom)) {
      met.set(atom);
      waiting.add(atom);
    }
  }

  /** Returns false to give up. */
  private boolean fire(int index, int[] binding, Deadline deadline) {
    RelaxedRules.Rule rule = program.rules().get(index);
    return !joins.find(
        rule.body(),
        binding,
        answer -> {
          int head = atoms.number(rule.head().predicate(), rule.head().terms(), answer);
          meet(head);
          starts.add(cells.size());
          cells.add(index, head);
          for (Condition.Literal atom : changing[index]) {
            cells.add(atoms.find(atom.predicate(), atom.terms(), answer));
          }
          for (int variable : rule.body().variables()) {
            cells.add(answer[variable]);
          }
          return cells.size() + 8L * atoms.size() > SearchTree.MOST_CELLS
              || (starts.size() % 1024 == 0 && deadline.isOver());
        });
  }

  RelaxedRules program() {
    return program;
  }

  /** The static atoms, and all that can become true. */
  Database reached() {
    return reached;
  }

  /** On those. */
  Joins joins() {
    return joins;
  }

  int size() {
    return starts.size();
  }

  RelaxedRules.Rule rule(int instance) {
    return program.rules().get(cells.get(starts.get(instance)));
  }

  int head(int instance) {
    return cells.get(starts.get(instance) + 1);
  }

  int needs(int instance) {
    return changing[cells.get(starts.get(instance))].length;
  }

  int need(int instance, int index) {
    return cells.get(starts.get(instance) + 2 + index);
  }

  /** Writes the objects of an instance's variables. */
  void bind(int instance, int[] binding) {
    int[] variables = rule(instance).body().variables();
    for (int i = 0; i < variables.length; i++) {
      binding[variables[i]] = need(instance, needs(instance) + i);
    }
  }
}
