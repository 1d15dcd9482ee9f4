package io.relata.policy.shared.choice;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.model.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the action head's rows and columns mean for one model.
 *
 * <p>A <em>kind</em> is an action predicate with a number of bound arguments, "stop", or a bare
 * object. A <em>slot</em> is one position of one action predicate. A <em>pattern</em> lists
 * positions of an action whose objects, in that order, can be the arguments of a fact.
 */
public final class HeadLayout {
  static final int STOP_KIND = 0;
  static final int OBJECT_KIND = 1;

  private static final int MOST_PATTERNS = 8;
  private static final int LONGEST_PATTERN = 6;

  private final List<Predicate> predicates;
  private final int[] firstKinds;
  private final int[] firstSlots;
  private final int[] firstColumns;
  private final int[][] patternsByAction;
  private final boolean[] inPattern;
  private final int[][] tuplePositions;
  private final List<int[]> patterns = new ArrayList<>();
  private final List<Integer> peakColumns = new ArrayList<>();
  private int kinds = OBJECT_KIND + 1;
  private int slots;
  private int columns = 1;

  /** The graphs' model may have put tuples in place of some of an action's parameters. */
  public HeadLayout(BaseModel model, BaseModel graphModel, boolean objectFirst) {
    predicates = model.predicates();
    int count = predicates.size();
    firstKinds = new int[count];
    firstSlots = new int[count];
    firstColumns = new int[count];
    patternsByAction = new int[count][];
    inPattern = new boolean[graphModel.predicates().size()];
    tuplePositions = new int[count][];
    // Bare objects have slot 0, and share column 0 with "stop".
    slots = objectFirst ? 1 : 0;
    for (int p = 0; p < count; p++) {
      Predicate action = model.predicates().get(p);
      if (action.role() == Predicate.Role.ACTION) {
        firstKinds[p] = kinds;
        firstSlots[p] = slots;
        firstColumns[p] = columns;
        kinds += action.arity() + 1;
        List<String> regrouped =
            graphModel.predicates().get(graphModel.predicateIndex(action.name())).parameters();
        tuplePositions[p] =
            IntStream.range(0, regrouped.size())
                .filter(i -> !model.types().contains(regrouped.get(i)))
                .toArray();
        slots += action.arity() + tuplePositions[p].length;
        if (action.range().equals(Range.REAL)) {
          peakColumns.add(columns + 1);
        }
        columns +=
            1 + (action.range().isNumeric() ? 2 : model.enumValues(action.range().name()).size());
        patternsByAction[p] = findPatterns(graphModel, action);
      }
    }
  }

  private int[] findPatterns(BaseModel model, Predicate action) {
    Set<List<Integer>> found = new LinkedHashSet<>();
    // The longest first, since the facts about the whole tuple matter most.
    for (int arity = Math.min(action.arity(), LONGEST_PATTERN); arity >= 2; arity--) {
      for (int p = 0; p < inPattern.length; p++) {
        List<String> types = model.predicates().get(p).parameters();
        if (types.size() == arity) {
          List<List<Integer>> fitting =
              types.stream()
                  .map(
                      type ->
                          IntStream.range(0, action.arity())
                              .filter(i -> action.parameters().get(i).equals(type))
                              .boxed()
                              .limit(LONGEST_PATTERN)
                              .toList())
                  .toList();
          List<List<Integer>> matches =
              Lists.cartesianProduct(fitting).stream()
                  .filter(positions -> Set.copyOf(positions).size() == types.size())
                  .toList();

          inPattern[p] |= !matches.isEmpty();
          found.addAll(matches);
        }
      }
    }
    return found.stream()
        .limit(MOST_PATTERNS)
        .map(Ints::toArray)
        .mapToInt(this::patternIndex)
        .sorted()
        .toArray();
  }

  private int patternIndex(int[] positions) {
    int index = Iterables.indexOf(patterns, known -> Arrays.equals(known, positions));
    if (index < 0) {
      patterns.add(positions);
    }
    return index < 0 ? patterns.size() - 1 : index;
  }

  public Inheritance.Axis kindsSince(HeadLayout old) {
    return new Inheritance.Axis(old.names(old.firstKinds, old.kinds), names(firstKinds, kinds));
  }

  public Inheritance.Axis slotsSince(HeadLayout old) {
    return new Inheritance.Axis(old.names(old.firstSlots, old.slots), names(firstSlots, slots));
  }

  public Inheritance.Axis columnsSince(HeadLayout old) {
    return new Inheritance.Axis(
        old.names(old.firstColumns, old.columns), names(firstColumns, columns));
  }

  public Inheritance.Axis patternsSince(HeadLayout old) {
    return new Inheritance.Axis(
        Lists.transform(old.patterns, Ints::asList), Lists.transform(patterns, Ints::asList));
  }

  /** Each of so many places, as the action that it belongs to and its number there. */
  private List<List<?>> names(int[] firsts, int count) {
    List<List<?>> names = new ArrayList<>();
    for (int place = 0; place < count; place++) {
      List<?> name = List.of(place);
      for (int p = 0; p < firsts.length; p++) {
        if (predicates.get(p).role() == Predicate.Role.ACTION && firsts[p] <= place) {
          name = List.of(name(p), place - firsts[p]);
        }
      }
      names.add(name);
    }
    return names;
  }

  public int kinds() {
    return kinds;
  }

  public int slots() {
    return Math.max(1, slots);
  }

  public int columns() {
    return columns;
  }

  /** Of each real action's peak. Its spread has the next. */
  public List<Integer> peakColumns() {
    return peakColumns;
  }

  public int patterns() {
    return patterns.size();
  }

  String name(int predicate) {
    return predicates.get(predicate).name();
  }

  int kind(int predicate, int bound) {
    return firstKinds[predicate] + bound;
  }

  int slot(int predicate, int position) {
    return firstSlots[predicate] + position;
  }

  /** The column of a predicate's logit. Those of its value follow. */
  int column(int predicate) {
    return firstColumns[predicate];
  }

  /** Which of a whole action's regrouped arguments are tuples. Their slots follow the others. */
  int[] tuplePositions(int action) {
    return tuplePositions[action];
  }

  int[] patternsOf(int action) {
    return patternsByAction[action];
  }

  int[] positions(int pattern) {
    return patterns.get(pattern);
  }

  boolean isInPattern(int predicate) {
    return inPattern[predicate];
  }
}
