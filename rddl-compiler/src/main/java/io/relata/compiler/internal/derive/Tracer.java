package io.relata.compiler.internal.derive;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongToIntFunction;

/**
 * Walks the optimised rules as the interpreter would, and writes nodes in place of values. What an
 * aggregation skips, and what the constants decide, leaves none.
 */
final class Tracer {
  private static final int MOST_NODES = 100_000;

  private final Instance instance;
  private final Layout layout;
  private final Tape tape;
  private final ReparameterisedDraws draws;
  private final TapeOperations operations;
  private final Evaluator evaluator;
  private final Map<Integer, Integer> cells = new HashMap<>();
  // By the memo's or the site's number, and the binding.
  private final Map<List<Long>, Integer> memos = new HashMap<>();
  private final Map<List<Long>, Computed> arrays = new HashMap<>();
  private final Set<String> gaps = new LinkedHashSet<>();
  private long terms;

  /** An array call whose workspace is full once the node has been computed. */
  private record Computed(int workspace, int node) {}

  Tracer(Instance instance, Tape tape, ReparameterisedDraws draws) {
    this.instance = instance;
    this.tape = tape;
    this.draws = draws;
    layout = instance.layout();
    operations = new TapeOperations(tape);
    evaluator = new Evaluator(instance, new Frame(instance));
  }

  List<String> gaps() {
    return List.copyOf(gaps);
  }

  /** Makes a kind's cells the entries of a port. */
  void read(Fluent.Kind kind, Port port) {
    for (Fluent fluent : instance.domain().fluents(kind)) {
      for (int index = 0; index < layout.count(fluent); index++) {
        checkSize(fluent.position());
        int cell = layout.offset(fluent, false) + index;
        int load = tape.load(port, cell - layout.region(kind).start());
        cells.put(
            cell,
            fluent.range().isSymbolic()
                ? tape.apply(Op.HELD, load)
                : fluent.range().isBool() ? tape.like(load, load) : load);
      }
    }
  }

  int cell(int cell) {
    return requireNonNull(cells.get(cell));
  }

  void assign(Cpf cpf) {
    evaluator.forEach(
        cpf.parameters(),
        () -> {
          int cell =
              layout.offset(cpf.fluent(), cpf.primed()) + (int) evaluator.index(cpf.parameters());
          cells.put(cell, trace(cpf.formula()));
          return true;
        });
  }

  int trace(Formula formula) {
    int node = trace(formula.expr());
    checkSize(formula.position());
    return node;
  }

  private boolean isFull() {
    return tape.size() > MOST_NODES || terms > Limits.GROUND_TERMS;
  }

  private void checkSize(Position position) {
    if (isFull()) {
      throw position.error(
          "written out for every object, a step passes the limit of "
              + Limits.count(MOST_NODES)
              + " operations here, so it has no derivative");
    }
  }

  private int trace(Expr expr) {
    terms++;
    if (isFull()) {
      return Tape.ZERO;
    }
    if (expr instanceof Expr.Leaf) {
      return tape.constant(expr.type().decode(evaluator.evaluate(expr)));
    }
    if (expr instanceof Expr.Read read) {
      return entry(read.children(), 0, index -> value(read, index));
    }
    if (expr instanceof Expr.Lookup lookup) {
      return entry(
          lookup.children(),
          0,
          index -> tape.constant(lookup.type().decode(lookup.table().get(index))));
    }
    if (expr instanceof Expr.Apply apply) {
      int first = trace(apply.first());
      return apply.operator().isProduct() && first == Tape.ZERO
          ? first
          : operations.of(
              apply.operator(),
              first,
              apply.children().size() > 1 ? trace(apply.second()) : Tape.NONE);
    }
    if (expr instanceof Expr.Junction junction) {
      int joined = junction.all() ? Tape.ONE : Tape.ZERO;
      for (Expr operand : junction.children()) {
        joined = join(junction.all(), joined, operand);
      }
      return joined;
    }
    if (expr instanceof Expr.If branch) {
      int condition = trace(branch.condition());
      int chosen =
          tape.select(
              condition,
              condition == Tape.ZERO ? condition : trace(branch.then()),
              condition == Tape.ONE ? condition : trace(branch.otherwise()));
      return branch.type().isSymbolic() ? tape.apply(Op.HELD, chosen) : chosen;
    }
    if (expr instanceof Expr.Aggregate aggregate) {
      return aggregate.reduction().picksBinding() ? best(aggregate) : reduce(aggregate);
    }
    if (expr instanceof Expr.Memo memo) {
      List<Long> key = List.of((long) memo.id(), evaluator.index(memo.key()));
      Integer known = memos.get(key);
      int node = known != null ? known : trace(memo.body());
      memos.put(key, node);
      return node;
    }
    if (expr instanceof Expr.Draw draw) {
      return draws.of(
          draw.distribution(),
          key(draw.site()),
          trace(draw.children().get(0)),
          draw.children().size() > 1 ? trace(draw.children().get(1)) : Tape.ZERO);
    }
    return entry((Expr.ArrayCall) expr);
  }

  private int value(Expr.Read read, long index) {
    if (read.fluent().kind() == Fluent.Kind.CONSTANT) {
      return tape.constant(read.type().decode(instance.constants(read.fluent()).get(index)));
    }
    int cell = layout.offset(read.fluent(), read.primed()) + (int) index;
    Integer node = cells.get(cell);
    return node != null ? node : tape.constant(read.type().decode(instance.initialCells()[cell]));
  }

  /** An argument that is itself a fluent selects among the entries. */
  private int entry(List<Expr> arguments, long index, LongToIntFunction entries) {
    if (arguments.isEmpty()) {
      return entries.applyAsInt(index);
    }
    int argument = trace(arguments.get(0));
    int size = layout.size(arguments.get(0).type());
    List<Expr> rest = arguments.subList(1, arguments.size());
    if (tape.isConstant(argument)) {
      return entry(rest, index * size + (int) tape.node(argument).number(), entries);
    }
    int chosen = entry(rest, index * size, entries);
    for (int value = 1; value < size && !isFull(); value++) {
      chosen =
          tape.select(
              tape.apply(Op.EQUAL, argument, tape.constant(value)),
              entry(rest, index * size + value, entries),
              chosen);
    }
    return chosen;
  }

  private int join(boolean all, int joined, Expr operand) {
    return joined == (all ? Tape.ZERO : Tape.ONE)
        ? joined
        : all ? tape.apply(Op.AND, joined, trace(operand)) : tape.or(joined, trace(operand));
  }

  private int reduce(Expr.Aggregate aggregate) {
    Type type = aggregate.type();
    Reduction reduction = aggregate.reduction();
    int neutral = tape.constant(reduction.neutral(type).number());
    int[] total = {neutral};
    evaluator.forEach(
        aggregate,
        () -> {
          if (type.isBool()) {
            total[0] = join(neutral != Tape.ZERO, total[0], aggregate.body());
          } else {
            int term = trace(aggregate.body());
            total[0] =
                total[0] == neutral
                    ? term
                    : operations.of(reduction.operator(type), total[0], term);
          }
          return !isFull();
        });
    return total[0];
  }

  private int best(Expr.Aggregate aggregate) {
    boolean least = aggregate.reduction() == Reduction.ARGMIN;
    Expr.Variable variable = aggregate.variables().get(0);
    int best = tape.constant(least ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    int winner = Tape.ZERO;
    for (int candidate = 0; candidate < layout.size(variable.type()); candidate++) {
      evaluator.bindings()[variable.slot()] = candidate;
      int value = trace(aggregate.body());
      int wins = tape.apply(Op.LESS, least ? value : best, least ? best : value);
      best = tape.select(wins, value, best);
      winner = tape.select(wins, tape.constant(candidate), winner);
    }
    return tape.apply(Op.HELD, winner);
  }

  private long key(Expr.Site site) {
    return Frame.salt(site) + evaluator.index(site.key()) * Seeds.GOLDEN;
  }

  private int entry(Expr.ArrayCall call) {
    List<Long> binding = List.of((long) call.site().id(), evaluator.index(call.site().key()));
    Computed known = arrays.get(binding);
    Computed computed = known != null ? known : compute(call);
    arrays.put(binding, computed);
    int index = (int) evaluator.index(call.entry());
    return tape.call(
        (scratch, failure, none) ->
            failure + scratch.workspace(computed.workspace(), call).entry(index),
        computed.node(),
        Tape.ZERO);
  }

  private Computed compute(Expr.ArrayCall call) {
    // A matrix's axes are variables of the enclosing scope.
    int[] outer = evaluator.bindings().clone();
    List<List<Integer>> inputs = new ArrayList<>();
    for (Expr element : call.children()) {
      List<Integer> entries = new ArrayList<>();
      evaluator.forEach(
          call.axes().get(inputs.size()), () -> entries.add(trace(element)) && !isFull());
      inputs.add(entries);
    }
    System.arraycopy(outer, 0, evaluator.bindings(), 0, outer.length);
    int workspace = tape.functions().size();
    // Each call takes the one before as an operand, so that none is dropped.
    int last = Tape.ZERO;
    for (int input = 0; input < inputs.size(); input++) {
      for (int index = 0; index < inputs.get(input).size(); index++) {
        last =
            tape.call(putting(workspace, call, input, index), inputs.get(input).get(index), last);
      }
    }
    if (inputs.stream().flatMap(List::stream).anyMatch(node -> tape.isLive(node, false))) {
      gaps.add(
          call.site()
              .position()
              .describe(
                  call.function()
                      + " has no derivative, so gradients leave out how its result changes"));
    }
    long key = key(call.site());
    return new Computed(
        workspace,
        tape.call(
            (scratch, a, b) -> scratch.compute(scratch.workspace(workspace, call), key),
            last,
            Tape.ZERO));
  }

  private static Scratch.Function putting(
      int workspace, Expr.ArrayCall call, int input, int index) {
    return (scratch, value, before) ->
        scratch.workspace(workspace, call).input(input)[index] = value;
  }
}
