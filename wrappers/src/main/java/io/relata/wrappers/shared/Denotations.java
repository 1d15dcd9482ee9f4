package io.relata.wrappers.shared;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of elements in an interpretation's present state. Each is worked out again only once a
 * predicate that it reads has changed.
 */
public final class Denotations {
  private static final BitSet NONE = new BitSet(0);

  private final Interpretation interpretation;
  private final int size;
  private final Map<Element, Cell> cells = new HashMap<>();

  public Denotations(Interpretation interpretation) {
    this.interpretation = interpretation;
    size = interpretation.size();
  }

  public Cell cell(Element element) {
    Cell cell = cells.get(element);
    if (cell == null) {
      cell = new Cell(element);
      cells.put(element, cell);
    }
    return cell;
  }

  /** One element, with its last value. */
  public final class Cell {
    private final Element element;
    private final Cell[] parts;
    private final int[] reads;
    private boolean isKnown;
    private long version;
    // A concept is one row, and a role has one for each object.
    private BitSet[] rows = new BitSet[0];
    private int number;
    private BitSet[][] tested = new BitSet[0][];
    private final @Nullable Supplier<BitSet[]> named;
    private final MovingImage image = new MovingImage();

    private Cell(Element element) {
      this.element = element;
      reads = interpretation.reads(element).toArray();
      named =
          element.name().isEmpty() || element.constructor() == Constructor.N_SUM
              ? null
              : interpretation.named(element);
      List<Element> needed = new ArrayList<>(element.parts());
      if (element.constructor() == Constructor.C_SOME
          || element.constructor() == Constructor.C_ALL) {
        // Going back from the concept touches only its own objects, and needs no closure.
        Element role = element.part(0);
        needed.set(0, (role.isClosure() ? role.part(0) : role).inverse());
      }
      parts = needed.stream().map(Denotations.this::cell).toArray(Cell[]::new);
    }

    /** Of a concept or a role, its size. */
    public int value() {
      refresh();
      if (element.kind() == 'b' || element.kind() == 'n') {
        return number;
      }
      int count = 0;
      for (BitSet row : rows) {
        count += row.cardinality();
      }
      return count;
    }

    /** Of a concept or a role. Nobody may change them. */
    public BitSet[] rows() {
      refresh();
      return rows;
    }

    /** The things whose change can change it. Nobody may change them. */
    public int[] reads() {
      return reads;
    }

    private void refresh() {
      long now = 0;
      for (int read : reads) {
        now ^= interpretation.version(read);
      }
      if (!isKnown || now != version) {
        isKnown = true;
        version = now;
        switch (element.kind()) {
          case 'c' -> rows = new BitSet[] {concept()};
          case 'r' -> rows = role();
          default -> number = feature();
        }
      }
    }

    private BitSet[] rows(int part) {
      return parts[part].rows();
    }

    private BitSet set(int part) {
      return rows(part)[0];
    }

    private BitSet concept() {
      return switch (element.constructor()) {
        case C_PRIMITIVE, C_ONE_OF -> named()[0];
        case C_TOP -> Relations.not(NONE, size);
        case C_NOT -> Relations.not(set(0), size);

        case C_AND -> Relations.and(set(0), set(1));
        case C_OR -> Relations.or(set(0), set(1));
        case C_DIFF -> Relations.without(set(0), set(1));
        case C_SOME -> leadingTo(set(1));
        case C_ALL -> Relations.not(leadingTo(Relations.not(set(1), size)), size);
        case C_SUBSET ->
            where(rows(0), rows(1), (own, other) -> Relations.without(own, other).isEmpty());
        case C_EQUAL -> where(rows(0), rows(1), BitSet::equals);
        case C_PROJECTION ->
            element.positions().get(0) == 0
                ? where(rows(0), rows(0), (own, same) -> !own.isEmpty())
                : Relations.image(Relations.not(NONE, size), rows(0));
        default -> NONE;
      };
    }

    /** Tests only the objects whose rows are not the very ones of last time. */
    @SuppressWarnings("ReferenceEquality")
    private BitSet where(BitSet[] one, BitSet[] other, BiPredicate<BitSet, BitSet> test) {
      BitSet passing = rows.length == 0 ? new BitSet() : (BitSet) rows[0].clone();
      for (int object = 0; object < size; object++) {
        if (tested.length == 0
            || one[object] != tested[0][object]
            || other[object] != tested[1][object]) {
          passing.set(object, test.test(one[object], other[object]));
        }
      }
      tested = new BitSet[][] {one, other};
      return passing;
    }

    private BitSet leadingTo(BitSet set) {
      return switch (element.part(0).constructor()) {
        case R_TRANSITIVE_CLOSURE -> Relations.reach(Relations.image(set, rows(0)), rows(0));
        case R_TRANSITIVE_REFLEXIVE_CLOSURE -> Relations.reach(set, rows(0));
        case R_TOP -> set.isEmpty() ? NONE : Relations.not(NONE, size);
        default -> image.of(set, rows(0));
      };
    }

    private BitSet[] role() {
      BitSet[] first = parts.length > 0 ? rows(0) : rows;
      BitSet[] second = parts.length > 1 ? rows(1) : rows;
      return switch (element.constructor()) {
        case R_PRIMITIVE -> named();
        case R_INVERSE -> Relations.inverse(first, size);
        case R_COMPOSE -> Relations.compose(first, second);
        case R_TRANSITIVE_CLOSURE -> Relations.closure(first);
        case R_TIL_C -> towards(first, second[0]);
        default -> Relations.rows(size, object -> row(object, first, second));
      };
    }

    private BitSet row(int object, BitSet[] first, BitSet[] second) {
      return switch (element.constructor()) {
        case R_TOP -> Relations.not(NONE, size);
        case R_NOT -> Relations.not(first[object], size);
        case R_AND -> first[object].isEmpty() ? NONE : Relations.and(first[object], second[object]);
        case R_OR -> Relations.or(first[object], second[object]);
        case R_DIFF ->
            first[object].intersects(second[object])
                ? Relations.without(first[object], second[object])
                : first[object];
        case R_RESTRICT -> Relations.and(first[object], second[0]);
        case R_IDENTITY -> first[0].get(object) ? Relations.only(object) : NONE;
        default -> Relations.reach(Relations.only(object), first);
      };
    }

    private BitSet[] named() {
      return requireNonNull(named).get();
    }

    private int feature() {
      return switch (element.constructor()) {
        case B_NULLARY -> named()[0].isEmpty() ? 0 : 1;
        case B_EMPTY -> parts[0].value() == 0 ? 1 : 0;
        case B_INCLUSION ->
            IntStream.range(0, rows(0).length)
                    .allMatch(i -> Relations.without(rows(0)[i], rows(1)[i]).isEmpty())
                ? 1
                : 0;
        case N_COUNT -> parts[0].value();
        case N_SUM -> interpretation.sum(element);
        case N_CONCEPT_DISTANCE -> nearest(set(0), rows(1), set(2));
        case N_SUM_CONCEPT_DISTANCE -> {
          int[] distances = Relations.distances(set(0), rows(1));
          yield sum(set(2).stream().map(object -> distances[object]));
        }
        case N_ROLE_DISTANCE ->
            IntStream.range(0, size)
                .map(key -> nearest(rows(0)[key], rows(1), rows(2)[key]))
                .min()
                .orElse(Relations.FAR);
        default ->
            sum(
                IntStream.range(0, size)
                    .flatMap(
                        key ->
                            rows(0)[key].stream()
                                .map(
                                    start ->
                                        nearest(Relations.only(start), rows(1), rows(2)[key]))));
      };
    }
  }

  private BitSet[] towards(BitSet[] role, BitSet set) {
    int[] left = Relations.distances(set, Relations.inverse(role, size));
    return Relations.rows(
        size, from -> Relations.where(size, to -> role[from].get(to) && left[to] < left[from]));
  }

  private static int nearest(BitSet from, BitSet[] role, BitSet to) {
    if (from.isEmpty() || to.isEmpty()) {
      return Relations.FAR;
    }
    int[] distances = Relations.distances(from, role);
    return to.stream().map(object -> distances[object]).min().orElseThrow();
  }

  /** Saturates, and is infinite with nothing to add. */
  private static int sum(IntStream distances) {
    return distances
        .reduce((one, other) -> Ints.saturatedCast((long) one + other))
        .orElse(Relations.FAR);
  }
}
