package io.relata.pddl.shared;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.relata.constraints.shared.ActionSpace;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns a task's states into observations, and actions into its operators. Immutable. */
public final class Translation {
  private final Task task;
  private final Vocabulary vocabulary;
  private final BaseModel model;
  private final BaseGroundedModel instance;
  // From the task's numbers to the instance's, and back.
  private final int[] objects;
  private final int[] taskObjects;
  private final int[] predicates;
  private final int[] actions;

  public Translation(Task task, Vocabulary vocabulary) {
    this.task = task;
    this.vocabulary = vocabulary;
    model = vocabulary.model();
    BaseGroundedModel.Builder builder = BaseGroundedModel.builder(model);
    task.objects().forEach(object -> builder.objects(vocabulary.typeOf(object), object.name()));
    BaseGroundedModel bare = builder.build();
    objects = task.objects().stream().mapToInt(one -> bare.objectIndex(one.name())).toArray();
    taskObjects = new int[objects.length];
    IntStream.range(0, objects.length).forEach(object -> taskObjects[objects[object]] = object);
    List<String> names = Lists.transform(model.predicates(), Predicate::name);
    predicates = vocabulary.symbols.stream().mapToInt(names::indexOf).toArray();
    actions = vocabulary.actions.stream().mapToInt(model::predicateIndex).toArray();
    instance = bare.withConstants(constants(bare));
  }

  public BaseGroundedModel instance() {
    return instance;
  }

  private State constants(BaseGroundedModel bare) {
    Facts.Builder<State> constants = State.builder();
    IntArrayList cells = task.facts();
    for (int at = 0, valued = 0; at < cells.size(); ) {
      int index = cells.get(at);
      LiftedDomain.Symbol symbol = task.domain().symbols().get(index);
      int[] arguments = Arrays.copyOfRange(cells.buffer, at + 1, at + 1 + symbol.arity());
      at += 1 + symbol.arity();
      Value value =
          symbol.isFunction() ? Value.of(task.values().get(valued++).doubleValue()) : Value.TRUE;
      if (!symbol.changes() && fits(bare, predicates[index], arguments)) {
        constants.set(new Grounding(vocabulary.symbols.get(index), task.names(arguments)), value);
      }
    }
    for (Condition.Literal goal : task.goals()) {
      String name =
          (goal.positive() ? vocabulary.goals : vocabulary.negatedGoals).get(goal.predicate());
      int[] arguments = IntStream.of(goal.terms()).map(term -> ~term).toArray();
      if (name != null && fits(bare, predicates[goal.predicate()], arguments)) {
        constants.set(new Grounding(name, task.names(arguments)), Value.TRUE);
      }
    }
    task.targets()
        .forEach(
            (atom, target) -> {
              String name = vocabulary.goals.get(atom.predicate());
              int[] arguments = IntStream.of(atom.terms()).map(term -> ~term).toArray();
              if (name != null && fits(bare, predicates[atom.predicate()], arguments)) {
                constants.set(
                    new Grounding(name, task.names(arguments)), Value.of(target.doubleValue()));
              }
            });
    vocabulary.typeMarks.forEach(
        (type, name) ->
            task.members().get(type).stream()
                .forEach(object -> constants.add(name, task.objects().get(object).name())));
    for (int object = 0; object < vocabulary.constantMarks.size(); object++) {
      String mark = vocabulary.constantMarks.get(object);
      if (fits(bare, model.predicateIndex(mark), new int[] {object})) {
        constants.add(mark, task.objects().get(object).name());
      }
    }
    return constants.build();
  }

  /** No action can read or change a fact that does not fit, so it is left out. */
  private boolean fits(BaseGroundedModel typed, int predicate, int[] arguments) {
    List<String> types = model.predicates().get(predicate).parameters();
    for (int i = 0; i < arguments.length; i++) {
      if (!model.types().get(typed.typeOf(objects[arguments[i]])).equals(types.get(i))) {
        return false;
      }
    }
    return true;
  }

  private int[] translate(int[] arguments) {
    int[] translated = new int[arguments.length];
    Arrays.setAll(translated, i -> objects[arguments[i]]);
    return translated;
  }

  /** The true atoms that can change, in an order that no earlier state affects. */
  public State facts(MutableState world) {
    Atoms atoms = world.atoms();
    FactTable.Builder table = FactTable.builder(instance);
    for (int index = 0; index < predicates.length; index++) {
      if (task.domain().symbols().get(index).changes()) {
        int[] own = world.facts().atomsOf(index).toArray();
        for (int atom : IndirectSort.mergesort(own, atoms::compare)) {
          int[] arguments = atoms.arguments(atom);
          if (fits(instance, predicates[index], arguments)) {
            table.add(
                predicates[index],
                atoms.variable(atom) < 0 ? 1 : atoms.asDouble(atom),
                translate(arguments));
          }
        }
      }
    }
    return State.indexed(table.build());
  }

  /** The state that some facts describe. Derived ones are worked out anew. */
  public int[] state(State facts, MutableState world) {
    FactTable table = instance.index(facts);
    IntArrayList state = new IntArrayList();
    for (int row = 0; row < table.size(); row++) {
      int index = Ints.indexOf(predicates, table.predicate(row));
      LiftedDomain.Kind kind = index < 0 ? null : task.domain().symbols().get(index).kind();
      if (kind == LiftedDomain.Kind.NUMERIC) {
        if (!Double.isFinite(table.number(row))) {
          throw new BadInputException(table.grounding(row) + " must be finite");
        }
        state.add(
            world
                .atoms()
                .withValue(
                    world.atoms().number(index, arguments(table, row)),
                    Expression.fraction(table.number(row))));
      } else if (kind == LiftedDomain.Kind.FLUENT && table.number(row) != 0) {
        state.add(world.atoms().number(index, arguments(table, row)));
      }
    }
    return state.toArray();
  }

  private int[] arguments(FactTable table, int row) {
    int[] arguments = new int[table.arity(row)];
    Arrays.setAll(arguments, i -> taskObjects[table.argument(row, i)]);
    return arguments;
  }

  public long[] rows(List<GroundAction> operators) {
    ActionSpace space = instance.actionRows().space();
    return operators.stream()
        .mapToLong(
            one -> space.row(actions[one.schema().index()], i -> objects[one.arguments()[i]]))
        .sorted()
        .toArray();
  }

  public Action action(GroundAction operator) {
    return Action.indexed(
        FactTable.builder(instance)
            .add(actions[operator.schema().index()], 1, translate(operator.arguments()))
            .build());
  }

  /** Absent unless exactly one ground action is true. */
  public Optional<GroundAction> operator(Action action) {
    FactTable all = instance.index(action);
    FactTable chosen = all.filter(row -> all.number(row) != 0);
    return chosen.size() != 1
        ? Optional.empty()
        : Optional.of(
            new GroundAction(
                task.domain().schemas().get(Ints.indexOf(actions, chosen.predicate(0))),
                arguments(chosen, 0)));
  }
}
