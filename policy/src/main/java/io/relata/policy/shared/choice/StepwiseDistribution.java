package io.relata.policy.shared.choice;

import io.relata.constraints.shared.Masks;
import io.relata.data.FactorGraph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Narrows each action down one argument at a time, so that only the ways on are ever scored. */
final class StepwiseDistribution extends ActionDistribution {
  /** Consecutive options. */
  private record Run(int first, int end) {}

  private final Run top;
  private final Map<Integer, Run> children = new HashMap<>();

  StepwiseDistribution(
      HeadLayout layout,
      FactorGraph graph,
      Masks masks,
      Sampler sampler,
      DrawRules rules,
      boolean objectFirst) {
    super(layout, masks, new Options(layout, graph, masks.space()), sampler, rules);
    for (int predicate : space.predicates()) {
      if (space.span(predicate, 0) > 0 && (!objectFirst || space.arity(predicate) == 0)) {
        options.add(space.firstRow(predicate), 0);
      }
    }
    for (int object = 0; objectFirst && object < graph.objectCount(); object++) {
      if (rowsStartingWith(object).length > 0) {
        options.addObject(object);
      }
    }
    top = new Run(1, options.count());
  }

  @Override
  void drawAll(Head head) {
    draft.begin(draft.masks().everything());
    while (!draft.isFull()) {
      boolean mayStop = draft.canStop();
      int[] open = open(top);
      if (open.length == 0 && !mayStop && draft.hope()) {
        open = open(top);
      }
      if (open.length == 0 && !mayStop) {
        draft.abandon();
        return;
      }
      int option = pickAmong(open, mayStop);
      if (option == PlackettLuce.STOP) {
        return;
      }
      while (options.isObject(option)
          || options.bound(option) < space.arity(space.predicate(options.row(option)))) {
        option =
            pickAmong(
                open(children.computeIfAbsent(option, parent -> expand(parent, head))), false);
      }
      drawValue(option, false);
    }
  }

  private int pickAmong(int[] open, boolean mayStop) {
    int picked =
        pickOne(
            Arrays.stream(open).map(options::logit).toArray(),
            mayStop,
            i -> covers(open[i], this::isWanted));
    return picked == PlackettLuce.STOP ? picked : open[picked];
  }

  private int[] open(Run run) {
    return IntStream.range(run.first(), run.end())
        .filter(option -> covers(option, (first, span) -> draft.canChangeAny(first, first + span)))
        .toArray();
  }

  private interface Rows {
    boolean test(long first, long span);
  }

  /** Whether some of the rows that an option leads to pass a test. */
  private boolean covers(int option, Rows rows) {
    long row = options.row(option);
    return options.isObject(option)
        ? Arrays.stream(rowsStartingWith((int) row))
            .anyMatch(first -> rows.test(first, space.span(space.predicate(first), 1)))
        : rows.test(row, space.span(space.predicate(row), options.bound(option)));
  }

  private Run expand(int option, Head head) {
    int first = options.count();
    if (options.isObject(option)) {
      Arrays.stream(rowsStartingWith((int) options.row(option)))
          .forEach(row -> options.add(row, 1));
    } else {
      long row = options.row(option);
      int bound = options.bound(option);
      int predicate = space.predicate(row);
      for (int choice = 0; choice < space.choices(predicate, bound); choice++) {
        options.add(row + choice * space.span(predicate, bound + 1), bound + 1);
      }
    }
    outputs = outputs.extended(first * layout.columns(), head.score(options, first));
    return new Run(first, options.count());
  }

  /** For each predicate that takes an object as its first argument, the first such row. */
  private long[] rowsStartingWith(int object) {
    return Arrays.stream(space.predicates())
        .filter(
            p ->
                space.arity(p) > 0
                    && space.span(p, 0) > 0
                    && object >= space.firstObject(p, 0)
                    && object < space.firstObject(p, 0) + space.choices(p, 0))
        .mapToLong(p -> space.firstRow(p) + (object - space.firstObject(p, 0)) * space.span(p, 1))
        .toArray();
  }
}
