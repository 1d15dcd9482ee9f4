package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.IntLongHashMap;
import com.carrotsearch.hppc.LongArrayList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.wrappers.shared.Constructor;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Evaluates elements in 64 states at once: a block has a word for each object, and a bit of it for
 * each state. It knows only the constructors that {@link Pool} uses.
 */
final class BitParallelEvaluator {
  /** A number has this many bits, each a word of its block. All of them set is infinity. */
  static final int BITS = 10;

  private final Lexicon lexicon;
  private final List<Block> blocks;
  private final int[] firstSlots;
  private final long[] everything;
  // Of each block, for each predicate: its atoms, with the states in which they hold.
  private final List<Map<Integer, Map<Integer, Long>>> changing = new ArrayList<>();
  private final Map<Element, Pairs> roles = new HashMap<>();

  /** Up to 64 states of one problem. A state may be -1, for none. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Block(StateGraph graph, int[] states) {}

  /** A role: pairs of slots in order, each with the states in which it holds. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Pairs(int[] from, int[] to, long[] states) {}

  BitParallelEvaluator(Lexicon lexicon, List<Block> blocks) {
    this.lexicon = lexicon;
    this.blocks = blocks;
    firstSlots = new int[blocks.size() + 1];
    LongArrayList all = new LongArrayList();
    for (Block block : blocks) {
      IntLongHashMap masks = new IntLongHashMap();
      long used = 0;
      for (int lane = 0; lane < block.states().length; lane++) {
        if (block.states()[lane] >= 0) {
          used |= 1L << lane;
          for (int atom : block.graph().states.get(block.states()[lane])) {
            masks.addTo(atom, 1L << lane);
          }
        }
      }
      Map<Integer, Map<Integer, Long>> byPredicate = new HashMap<>();
      for (int atom : masks.keys().toArray()) {
        byPredicate
            .computeIfAbsent(block.graph().atoms.predicate(atom), predicate -> new HashMap<>())
            .put(atom, masks.get(atom));
      }
      changing.add(byPredicate);
      for (int object = 0; object < block.graph().task.objects().size(); object++) {
        all.add(used);
      }
      firstSlots[changing.size()] = all.size();
    }
    everything = all.toArray();
  }

  int blocks() {
    return blocks.size();
  }

  int slots() {
    return everything.length;
  }

  /** For each slot, one bit that stands for its object's types. */
  long[] kinds() {
    List<BitSet> known = new ArrayList<>();
    return blocks.stream()
        .flatMap(block -> block.graph().task.objects().stream())
        .mapToLong(
            object -> {
              if (!known.contains(object.types())) {
                known.add(object.types());
              }
              return 1L << (known.indexOf(object.types()) % Long.SIZE);
            })
        .toArray();
  }

  private interface Tuples {
    void accept(int firstSlot, int[] objects, long states);
  }

  private void forEachTuple(Element primitive, Tuples visitor) {
    Lexicon.Word word = lexicon.word(primitive);
    for (int index = 0; index < blocks.size(); index++) {
      StateGraph graph = blocks.get(index).graph();
      int first = firstSlots[index];
      int[] fixed = graph.fixed.get(word);
      if (word.origin() == Lexicon.Origin.TYPE) {
        graph.task.members().get(word.index()).stream()
            .forEach(object -> visitor.accept(first, new int[] {object}, everything[first]));
      } else if (fixed != null) {
        for (int atom : fixed) {
          visitor.accept(first, graph.atoms.arguments(atom), everything[first]);
        }
      } else {
        changing
            .get(index)
            .getOrDefault(word.index(), Map.of())
            .forEach((atom, states) -> visitor.accept(first, graph.atoms.arguments(atom), states));
      }
    }
  }

  Pairs role(Element role) {
    Pairs pairs = roles.get(role);
    if (pairs == null) {
      SortedMap<Long, Long> masks = masks(role);
      pairs =
          new Pairs(
              masks.keySet().stream().mapToInt(pair -> (int) (pair >> 32)).toArray(),
              masks.keySet().stream().mapToInt(Long::intValue).toArray(),
              Longs.toArray(masks.values()));
      roles.put(role, pairs);
    }
    return pairs;
  }

  private SortedMap<Long, Long> masks(Element role) {
    SortedMap<Long, Long> masks = new TreeMap<>();
    if (role.constructor() == Constructor.R_PRIMITIVE) {
      int from = role.positions().get(0);
      int to = role.positions().get(1);
      forEachTuple(
          role,
          (first, objects, states) ->
              masks.merge(
                  (long) (first + objects[from]) << 32 | (first + objects[to]),
                  states,
                  (one, other) -> one | other));
      return masks;
    }
    SortedMap<Long, Long> second = masks(role.part(1));
    long turn = role.constructor() == Constructor.R_DIFF ? -1 : 0;
    masks(role.part(0))
        .forEach(
            (pair, states) -> masks.put(pair, states & (turn ^ second.getOrDefault(pair, 0L))));
    masks.values().removeIf(states -> states == 0);
    return masks;
  }

  long[] concept(Element concept) {
    List<Element> parts = concept.parts();
    return switch (concept.constructor()) {
      case C_PRIMITIVE -> {
        long[] set = new long[slots()];
        int position = concept.positions().get(0);
        forEachTuple(concept, (first, objects, states) -> set[first + objects[position]] |= states);
        yield set;
      }
      case C_ONE_OF -> {
        long[] set = new long[slots()];
        int object = lexicon.constants().indexOf(concept.name());
        IntStream.range(0, blocks())
            .map(i -> firstSlots[i] + object)
            .forEach(s -> set[s] = everything[s]);
        yield set;
      }
      case C_NOT -> not(concept(parts.get(0)));
      case C_AND -> and(concept(parts.get(0)), concept(parts.get(1)), 0);
      case C_DIFF -> and(concept(parts.get(0)), concept(parts.get(1)), -1);
      case C_SOME -> some(parts.get(0), concept(parts.get(1)));
      case C_ALL -> not(some(parts.get(0), not(concept(parts.get(1)))));
      case C_EQUAL ->
          and(
              not(exceeding(parts.get(0), parts.get(1))),
              exceeding(parts.get(1), parts.get(0)),
              -1);
      case C_PROJECTION -> step(role(parts.get(0)), everything);
      default -> throw new IllegalArgumentException("the pool has no " + concept);
    };
  }

  private long[] exceeding(Element role, Element other) {
    return step(role(Element.of(Constructor.R_DIFF, role, other)), everything);
  }

  long[] not(long[] set) {
    return and(everything, set, -1);
  }

  /** With a turn of -1, the second is negated. */
  static long[] and(long[] one, long[] other, long turn) {
    long[] both = new long[one.length];
    for (int slot = 0; slot < both.length; slot++) {
      both[slot] = one[slot] & (other[slot] ^ turn);
    }
    return both;
  }

  long[] some(Element role, long[] set) {
    if (role.constructor() == Constructor.R_TOP) {
      long[] all = new long[set.length];
      for (int block = 0; block < blocks(); block++) {
        long any =
            Arrays.stream(set, firstSlots[block], firstSlots[block + 1]).reduce(0, (a, b) -> a | b);
        Arrays.fill(all, firstSlots[block], firstSlots[block + 1], any);
      }
      return all;
    }
    if (!role.isClosure()) {
      return step(role(role), set);
    }
    Pairs pairs = role(role.part(0));
    long[] reached =
        role.constructor() == Constructor.R_TRANSITIVE_CLOSURE ? step(pairs, set) : set.clone();
    for (long grown = -1; grown != 0; ) {
      grown = 0;
      for (int i = 0; i < pairs.from().length; i++) {
        long fresh = pairs.states()[i] & reached[pairs.to()[i]] & ~reached[pairs.from()[i]];
        reached[pairs.from()[i]] |= fresh;
        grown |= fresh;
      }
    }
    return reached;
  }

  /** What a role leads from into a set. */
  private static long[] step(Pairs pairs, long[] set) {
    long[] before = new long[set.length];
    for (int i = 0; i < pairs.from().length; i++) {
      before[pairs.from()[i]] |= pairs.states()[i] & set[pairs.to()[i]];
    }
    return before;
  }

  /** [blocks * BITS]. */
  long[] feature(Element feature) {
    if (feature.constructor() == Constructor.N_CONCEPT_DISTANCE) {
      return distance(concept(feature.part(0)), role(feature.part(1)), concept(feature.part(2)));
    }
    if (feature.constructor() == Constructor.N_COUNT && feature.part(0).kind() == 'c') {
      return count(concept(feature.part(0)));
    }
    long[] number = new long[blocks() * BITS];
    if (feature.constructor() == Constructor.B_NULLARY) {
      forEachTuple(feature, (first, objects, states) -> add(number, blockOf(first), states));
    } else if (feature.constructor() == Constructor.N_SUM) {
      addValues(lexicon.word(feature), number);
    } else {
      Pairs pairs = role(feature.part(0));
      for (int i = 0; i < pairs.from().length; i++) {
        add(number, blockOf(pairs.from()[i]), pairs.states()[i]);
      }
    }
    return number;
  }

  private void addValues(Lexicon.Word word, long[] number) {
    for (int block = 0; block < blocks(); block++) {
      for (Map.Entry<Integer, Long> held :
          changing.get(block).getOrDefault(word.index(), Map.of()).entrySet()) {
        int amount = Lexicon.amount(blocks.get(block).graph().atoms, held.getKey());
        for (int unit = 0; unit < Math.min(amount, 1 << (BITS - 1)); unit++) {
          add(number, block, held.getValue());
        }
      }
    }
  }

  private int blockOf(int slot) {
    int found = Arrays.binarySearch(firstSlots, slot);
    return found >= 0 ? found : -found - 2;
  }

  long[] count(long[] set) {
    long[] number = new long[blocks() * BITS];
    for (int block = 0; block < blocks(); block++) {
      for (int slot = firstSlots[block]; slot < firstSlots[block + 1]; slot++) {
        add(number, block, set[slot]);
      }
    }
    return number;
  }

  /** Adds 1 in some states. */
  private static void add(long[] number, int block, long states) {
    long carry = states;
    for (int bit = block * BITS; carry != 0 && bit < (block + 1) * BITS; bit++) {
      number[bit] ^= carry;
      carry &= ~number[bit];
    }
  }

  long[] distance(long[] from, Pairs pairs, long[] to) {
    long[] number = new long[blocks() * BITS];
    long[] apart = new long[blocks()];
    Arrays.fill(apart, -1);
    long[] reached = to;
    for (boolean grew = true; grew; ) {
      for (int block = 0; block < apart.length; block++) {
        for (int slot = firstSlots[block]; slot < firstSlots[block + 1]; slot++) {
          apart[block] &= ~(from[slot] & reached[slot]);
        }
        add(number, block, apart[block]);
      }
      long[] further = step(pairs, reached);
      grew = false;
      for (int slot = 0; slot < further.length; slot++) {
        grew |= (further[slot] & ~reached[slot]) != 0;
        further[slot] |= reached[slot];
      }
      reached = further;
    }
    for (int bit = 0; bit < number.length; bit++) {
      number[bit] |= apart[bit / BITS];
    }
    return number;
  }

  /** The number in each state, block after block. */
  static int[] unpack(long[] number) {
    int[] values = new int[number.length / BITS * Long.SIZE];
    for (int word = 0; word < number.length; word++) {
      for (long states = number[word]; states != 0; states &= states - 1) {
        values[word / BITS * Long.SIZE + Long.numberOfTrailingZeros(states)] |= 1 << (word % BITS);
      }
    }
    return values;
  }

  /** Of all the states of a problem, in order. */
  static BitParallelEvaluator of(Lexicon lexicon, StateGraph graph) {
    return new BitParallelEvaluator(
        lexicon,
        Lists.partition(IntStream.range(0, graph.size()).boxed().toList(), Long.SIZE).stream()
            .map(states -> new Block(graph, Ints.toArray(states)))
            .toList());
  }
}
