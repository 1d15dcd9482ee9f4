package io.relata.wrappers.internal.formulas;

import com.google.common.collect.MapMaker;
import io.relata.data.FactorGraph;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.wrappers.shared.Expression.Variable;
import io.relata.wrappers.shared.Lambda;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out some definitions in one instance. A later one may read an earlier one. Safe for many
 * threads, and it keeps no hold on the instance.
 */
public final class Formulas {
  /** In front of a formula's name, it reads that formula's value at the step before. */
  public static final String BEFORE = "before:";

  private static final int MOST_FACTS = 5_000_000;
  private static final int ROUNDS = 32;
  private static final int MOST_GROUNDING_STEPS = 4_000_000;

  private final List<Definition> definitions = new ArrayList<>();
  private final List<Ground> ground = new ArrayList<>();
  private final Map<String, Integer> firstCells;
  // By predicate; -1 for one that nothing reads.
  private final int[] firstCellsByPredicate;
  private final int cellCount;
  // Null where grounding would not pay, or take too long. The nodes are then run as they are.
  private final @Nullable Tape tape;
  // The same for the step before, by the model of its facts.
  private final Map<BaseModel, int[]> earlierCells = new MapMaker().weakKeys().makeMap();

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Definition(
      String name,
      int predicate,
      List<Node.Loop> loops,
      int[] firstObjects,
      int[] sizes,
      Node body) {
    long cell(int[] objects) {
      long cell = 0;
      for (int position = 0; position < objects.length; position++) {
        cell = cell * sizes[position] + objects[position] - firstObjects[position];
      }
      return cell;
    }
  }

  /** A definition's facts that are not always 0, with their entries, from a part of the tape. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Ground(List<int[]> objects, Keys cells, int[] entries, int from, int to) {}

  /**
   * The constants' model has the definitions' predicates too.
   *
   * @param isReused whether so many states will come that it pays to ground the formulas
   */
  public Formulas(Map<String, Lambda> formulas, FactTable constants, boolean isReused) {
    BaseGroundedModel instance = constants.instance();
    NodeCompiler compiler = new NodeCompiler(constants, formulas.keySet());
    formulas.forEach(
        (name, formula) ->
            definitions.add(
                JsonText.at(
                    "derived fact '" + name + "'",
                    () -> compile(name, formula, instance, compiler))));
    firstCells = compiler.firstCells;
    firstCellsByPredicate = firstCellsIn(instance.model(), "");
    cellCount = compiler.cellCount;
    tape = isReused ? ground() : null;
  }

  private @Nullable Tape ground() {
    Tape.Builder builder = new Tape.Builder(MOST_GROUNDING_STEPS);
    Frame frame = new Frame(0);
    try {
      for (Definition definition : definitions) {
        int from = builder.size();
        List<int[]> facts = new ArrayList<>();
        IntStream.Builder entries = IntStream.builder();
        forEachFact(
            definition,
            frame,
            objects -> {
              int entry = definition.body().ground(frame, builder);
              if (entry != builder.constant(0)) {
                facts.add(objects.clone());
                entries.add(entry);
              }
            });
        ground.add(
            new Ground(
                facts,
                new Keys(facts.stream().mapToLong(definition::cell)),
                entries.build().toArray(),
                from,
                builder.size()));
      }
      return builder.build();
    } catch (Tape.TooLongException e) {
      ground.clear();
      return null;
    }
  }

  private static Definition compile(
      String name, Lambda formula, BaseGroundedModel instance, NodeCompiler compiler) {
    Map<Variable, Integer> scope = new HashMap<>();
    List<Node.Loop> loops = new ArrayList<>();
    formula
        .parameters()
        .forEach(variable -> loops.add(compiler.loop(variable, formula.body(), 0, scope)));
    return new Definition(
        name,
        instance.model().predicateIndex(name),
        loops,
        formula.types().stream()
            .mapToInt(type -> instance.firstObject(instance.model().typeIndex(type)))
            .toArray(),
        formula.types().stream().mapToInt(type -> instance.objects(type).size()).toArray(),
        compiler.compile(formula.body(), scope));
  }

  private int[] firstCellsIn(BaseModel model, String prefix) {
    return model.predicates().stream()
        .mapToInt(predicate -> firstCells.getOrDefault(prefix + predicate.name(), -1))
        .toArray();
  }

  /** Adds to some changing facts those that follow from them, where they are finite and not 0. */
  public void addTo(FactTable.Builder facts, @Nullable FactTable last) {
    Frame frame = new Frame(cellCount);
    if (last != null) {
      load(
          last,
          0,
          earlierCells.computeIfAbsent(
              last.instance().model(), model -> firstCellsIn(model, BEFORE)),
          frame);
    }
    load(facts.build(), 0, firstCellsByPredicate, frame);
    Tape.Run run = tape == null ? null : tape.new Run(frame.cells);
    for (int i = 0; i < definitions.size(); i++) {
      int before = facts.size();
      Definition definition = definitions.get(i);
      if (run == null) {
        write(definition, frame, facts);
      } else {
        Ground own = ground.get(i);
        for (int fact = 0; fact < own.entries().length; fact++) {
          add(definition, run.value(own.entries()[fact]), own.objects().get(fact), facts);
        }
      }
      load(facts.build(), before, firstCellsByPredicate, frame);
    }
  }

  /**
   * Adds to some constants those of a definition. If it reads itself, that is 0 in the first of
   * some rounds, and in each later one what the round before gave.
   */
  public static void addFixedPoint(String name, Lambda formula, FactTable.Builder constants) {
    BaseGroundedModel instance = constants.build().instance();
    Formulas one = new Formulas(Map.of(name, formula), constants.build(), false);
    FactTable last = FactTable.builder(instance).build();
    for (int left = formula.reads(name) ? ROUNDS : 1; left > 0; left--) {
      FactTable.Builder next = left == 1 ? constants : FactTable.builder(instance, last.size());
      Frame frame = new Frame(one.cellCount);
      load(last, 0, one.firstCellsByPredicate, frame);
      write(one.definitions.get(0), frame, next);
      last = next.build();
    }
  }

  private static void load(FactTable table, int from, int[] firstCells, Frame frame) {
    for (int row = from; row < table.size(); row++) {
      int first = firstCells[table.predicate(row)];
      if (first >= 0) {
        frame.cells[first + (int) NodeCompiler.cell(table, row)] = table.number(row);
      }
    }
  }

  private static void write(Definition definition, Frame frame, FactTable.Builder facts) {
    forEachFact(
        definition,
        frame,
        objects -> add(definition, definition.body().value(frame), objects, facts));
  }

  /** Binds the parameters in each way in turn, and passes the objects' indices. */
  private static void forEachFact(Definition definition, Frame frame, Consumer<int[]> visitor) {
    bind(definition, 0, new int[definition.loops().size()], frame, visitor);
  }

  private static void bind(
      Definition definition, int depth, int[] objects, Frame frame, Consumer<int[]> visitor) {
    if (depth == objects.length) {
      visitor.accept(objects);
      return;
    }
    for (int object : definition.loops().get(depth).objects().apply(frame)) {
      frame.objects[depth] = object;
      objects[depth] = definition.firstObjects()[depth] + object;
      bind(definition, depth + 1, objects, frame, visitor);
    }
  }

  private static void add(
      Definition definition, double value, int[] objects, FactTable.Builder facts) {
    if (value != 0
        && Double.isFinite(value)
        && facts.add(definition.predicate(), value, objects).size() > MOST_FACTS) {
      throw new BadInputException(
          "the derived fact '"
              + definition.name()
              + "' takes a state past the limit of 5 million facts");
    }
  }

  /**
   * The chain rule, from a graph's facts of these definitions to those that they come from. It does
   * nothing in an instance that is too large to ground.
   */
  public void carryBack(FactorGraph graph, double[] gradients) {
    if (tape == null) {
      return;
    }
    BaseModel model = graph.instance().model();
    int[] firsts = firstCellsIn(model, "");
    int constants = graph.tables().get(0).size();
    FactTable facts = graph.tables().get(1);
    Frame frame = new Frame(cellCount);
    load(facts, 0, firsts, frame);
    Tape.Sweep sweep = tape.new Sweep(frame.cells);
    for (int i = definitions.size() - 1; i >= 0; i--) {
      Ground own = ground.get(i);
      int predicate = model.predicateIndex(definitions.get(i).name());
      for (int row = 0; row < facts.size(); row++) {
        if (facts.predicate(row) == predicate) {
          long cell = NodeCompiler.cell(facts, row);
          double later = firsts[predicate] < 0 ? 0 : sweep.byCell(firsts[predicate] + (int) cell);
          sweep.add(own.entries()[own.cells().rank(cell)], gradients[constants + row] + later);
        }
      }
      sweep.through(own.from(), own.to());
    }
    for (int row = 0; row < facts.size(); row++) {
      if (firsts[facts.predicate(row)] >= 0) {
        gradients[constants + row] +=
            sweep.byCell(firsts[facts.predicate(row)] + (int) NodeCompiler.cell(facts, row));
      }
    }
  }
}
