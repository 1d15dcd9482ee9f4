package io.relata.wrappers.internal.formulas;

import com.google.common.collect.Lists;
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

  private final List<Definition> definitions = new ArrayList<>();
  private final Map<String, Integer> firstCells;
  // By predicate; -1 for one that nothing reads.
  private final int[] firstCellsByPredicate;
  private final int cellCount;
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
      Node body) {}

  /** The constants' model has the definitions' predicates too. */
  public Formulas(Map<String, Lambda> formulas, FactTable constants) {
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
    for (Definition definition : definitions) {
      int before = facts.size();
      write(definition, 0, new int[definition.loops().size()], frame, facts);
      load(facts.build(), before, firstCellsByPredicate, frame);
    }
  }

  /**
   * Adds to some constants those of a definition. If it reads itself, that is 0 in the first of
   * some rounds, and in each later one what the round before gave.
   */
  public static void addFixedPoint(String name, Lambda formula, FactTable.Builder constants) {
    BaseGroundedModel instance = constants.build().instance();
    Formulas one = new Formulas(Map.of(name, formula), constants.build());
    FactTable last = FactTable.builder(instance).build();
    for (int left = formula.reads(name) ? ROUNDS : 1; left > 0; left--) {
      FactTable.Builder next = left == 1 ? constants : FactTable.builder(instance, last.size());
      Frame frame = new Frame(one.cellCount);
      load(last, 0, one.firstCellsByPredicate, frame);
      one.write(one.definitions.get(0), 0, new int[formula.parameters().size()], frame, next);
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

  private void write(
      Definition definition, int depth, int[] objects, Frame frame, FactTable.Builder facts) {
    if (depth < objects.length) {
      for (int object : definition.loops().get(depth).objects().apply(frame)) {
        frame.objects[depth] = object;
        objects[depth] = definition.firstObjects()[depth] + object;
        write(definition, depth + 1, objects, frame, facts);
      }
      return;
    }
    double value = definition.body().value(frame);
    if (value != 0
        && Double.isFinite(value)
        && facts.add(definition.predicate(), value, objects).size() > MOST_FACTS) {
      throw new BadInputException(
          "the derived fact '"
              + definition.name()
              + "' takes a state past the limit of 5 million facts");
    }
  }

  /** The chain rule, from a graph's facts of these definitions to those that they come from. */
  public void carryBack(FactorGraph graph, double[] gradients) {
    BaseModel model = graph.instance().model();
    int[] firsts = firstCellsIn(model, "");
    int constants = graph.tables().get(0).size();
    FactTable facts = graph.tables().get(1);
    Frame frame = new Frame(cellCount);
    load(facts, 0, firsts, frame);
    double[] byCell = new double[cellCount];
    for (Definition definition : Lists.reverse(definitions)) {
      int predicate = model.predicateIndex(definition.name());
      for (int row = 0; row < facts.size(); row++) {
        if (facts.predicate(row) == predicate) {
          long cell = NodeCompiler.cell(facts, row);
          double later = firsts[predicate] < 0 ? 0 : byCell[firsts[predicate] + (int) cell];
          for (int position = definition.sizes().length - 1; position >= 0; position--) {
            frame.objects[position] = (int) (cell % definition.sizes()[position]);
            cell /= definition.sizes()[position];
          }
          Node.pass(definition.body(), frame, gradients[constants + row] + later, byCell);
        }
      }
    }
    for (int row = 0; row < facts.size(); row++) {
      if (firsts[facts.predicate(row)] >= 0) {
        gradients[constants + row] +=
            byCell[firsts[facts.predicate(row)] + (int) NodeCompiler.cell(facts, row)];
      }
    }
  }
}
