package io.relata.analysis.internal.exact;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Doubles;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The exact transitions of an instance, worked out as they are asked for. One thread uses it at a
 * time.
 *
 * <p>Only a random fluent that another CPF reads splits a step into cases. Within a case, the next
 * state's fluents are independent, and each is one level of the {@link ChanceGraph}. States and
 * nodes go by 63-bit hashes, of which two are equal with a chance below 1 in 10,000 at the largest
 * size allowed.
 */
public final class ExactTransitions {
  static final int MOST_STATES = 300_000;
  private static final int MOST_EDGES = 30_000_000;
  private static final long MOST_WORK = 300_000_000;

  public final ChanceGraph graph = new ChanceGraph();
  final GroundRules rules;

  private final InstanceRules internals;
  private final Layout layout;
  private final int stateCells;
  // The cells that make up a state: the next state's, and then any others that observations read.
  private final int[] kept;
  private final boolean[] splits;
  private final @Nullable Chances[] undecided;
  private final List<byte[]> states = new ArrayList<>();
  private final BitSet ended = new BitSet();
  private final LongIndex references = new LongIndex();
  private long work;

  /** What an action leads to, as a reference into the graph, and its expected reward. */
  record Move(int next, double reward) {}

  /** The initial state is number 0. */
  ExactTransitions(InstanceRules internals) {
    GroundRules.checkDiscrete(internals.instance());
    this.internals = internals;
    layout = internals.instance().layout();
    stateCells = layout.region(Fluent.Kind.STATE).length();
    rules = new GroundRules(internals);
    splits = new boolean[layout.cellCount()];
    undecided = new Chances[layout.cellCount()];
    rules.transition.forEach(
        rule -> Arrays.stream(rule.parents).forEach(parent -> splits[parent] = true));
    kept =
        IntStream.concat(
                IntStream.range(layout.nextState(), layout.cellCount()),
                rules.observation.stream()
                    .flatMapToInt(rule -> Arrays.stream(rule.parents))
                    .filter(
                        cell ->
                            cell < stateCells || cell >= layout.region(Fluent.Kind.ACTION).end()))
            .distinct()
            .toArray();
    System.arraycopy(rules.cells, 0, rules.cells, layout.nextState(), stateCells);
    state(Arrays.stream(kept).mapToLong(cell -> hash(cell, rules.cells[cell])).sum());
  }

  int stateCount() {
    return states.size();
  }

  /** Whether a termination holds in a state, or a step into it breaks an invariant. */
  public boolean isEnd(int state) {
    return ended.get(state);
  }

  /** Makes a state the frame's current one. */
  void load(int state) {
    BinaryReader in = new BinaryReader(states.get(state));
    for (int cell = 0; cell < stateCells; cell++) {
      rules.cells[cell] = in.whole();
    }
    rules.frame.begin(0);
  }

  /** Makes the frame as it was just after a step into a state, as far as observations can tell. */
  void loadAsNext(int state) {
    BinaryReader in = new BinaryReader(states.get(state));
    for (int cell : kept) {
      rules.cells[cell] = in.whole();
    }
  }

  /**
   * The number of the fully observed state in some cells, or -1 if it was not reached. Safe for
   * many threads.
   */
  public int find(long[] cells) {
    return ~references.get(
        IntStream.range(0, stateCells).mapToLong(cell -> hash(kept[cell], cells[cell])).sum(), 0);
  }

  /** Writes an action to the frame, and says whether it is legal in the current state. */
  boolean choose(Action action) {
    rules.frame.begin(0);
    return internals.bridge().write(action, rules.cells)
            <= internals.instance().terms().maxNondefActions()
        && allAre(true, 0, internals.rules().preconditions().size(), rules.frame);
  }

  private boolean allAre(boolean value, int from, int count, Frame frame) {
    for (int condition = from; condition < from + count; condition++) {
      if (internals.program().holds(condition, frame) != value) {
        return false;
      }
    }
    return true;
  }

  /** Of the frame's state and action. */
  Move move() {
    List<Move> cases = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    cases(0, 1, cases, weights);
    return cases.size() == 1
        ? cases.get(0)
        : new Move(
            node(cases.stream().mapToInt(Move::next).toArray(), Doubles.toArray(weights)),
            IntStream.range(0, cases.size())
                .mapToDouble(i -> weights.get(i) * cases.get(i).reward())
                .sum());
  }

  private void cases(int first, double probability, List<Move> cases, List<Double> weights) {
    spend(rules.transition.size() - first + rules.rewards.size());
    for (int index = first; index < rules.transition.size(); index++) {
      GroundRules.Rule rule = rules.transition.get(index);
      Chances chances = rule.chances();
      rules.cells[rule.cell] = chances.values()[0];
      undecided[rule.cell] = chances.size() > 1 && !splits[rule.cell] ? chances : null;
      if (chances.size() > 1 && splits[rule.cell]) {
        for (int i = 0; i < chances.size(); i++) {
          rules.cells[rule.cell] = chances.values()[i];
          cases(index + 1, probability * chances.probabilities()[i], cases, weights);
        }
        return;
      }
    }
    if (cases.size() == MOST_STATES) {
      throw tooLarge("one step has over " + Limits.count(MOST_STATES) + " outcomes");
    }
    double reward = 0;
    for (GroundRules.Rule term : rules.rewards) {
      reward += term.weight * mean(term, 0);
    }
    cases.add(new Move(product(), reward));
    weights.add(probability);
  }

  /** Over those of a term's parents, from the {@code first} on, that are still random. */
  private double mean(GroundRules.Rule term, int first) {
    for (int index = first; index < term.parents.length; index++) {
      Chances chances = undecided[term.parents[index]];
      if (chances != null) {
        spend(term.parents.length);
        double mean = 0;
        for (int i = 0; i < chances.size(); i++) {
          rules.cells[term.parents[index]] = chances.values()[i];
          mean += chances.probabilities()[i] * mean(term, index + 1);
        }
        return mean;
      }
    }
    return term.chances().mean(term.formula.expr().type());
  }

  private int product() {
    int[] random = new int[kept.length];
    int count = 0;
    long decided = 0;
    long open = 0;
    double outcomes = 1;
    for (int cell : kept) {
      Chances chances = undecided[cell];
      if (chances == null) {
        decided += hash(cell, rules.cells[cell]);
      } else {
        random[count++] = cell;
        open += hash(~cell, chances.hash());
        outcomes *= chances.size();
      }
    }
    if (outcomes > MOST_STATES) {
      throw tooLarge(
          "one step has "
              + Limits.count(outcomes)
              + " outcomes, and the limit is "
              + Limits.count(MOST_STATES)
              + " states");
    }
    return level(random, 0, count, decided, open);
  }

  private int level(int[] random, int index, int count, long decided, long open) {
    int known = references.get(decided + open, Integer.MAX_VALUE);
    if (known != Integer.MAX_VALUE || index == count) {
      return known != Integer.MAX_VALUE ? known : state(decided);
    }
    int cell = random[index];
    Chances chances = requireNonNull(undecided[cell]);
    int[] next = new int[chances.size()];
    for (int i = 0; i < next.length; i++) {
      rules.cells[cell] = chances.values()[i];
      next[i] =
          level(
              random,
              index + 1,
              count,
              decided + hash(cell, chances.values()[i]),
              open - hash(~cell, chances.hash()));
    }
    int node = node(next, chances.probabilities());
    references.put(decided + open, node);
    return node;
  }

  private int node(int[] next, double[] probabilities) {
    if (graph.edgeCount() > MOST_EDGES) {
      throw tooLarge("its transitions pass the limit of " + Limits.count(MOST_EDGES));
    }
    return graph.add(next, probabilities);
  }

  /** Registers the frame's next state, and returns its reference. */
  private int state(long hash) {
    if (states.size() == MOST_STATES) {
      throw tooLarge("the limit is " + Limits.count(MOST_STATES) + " states");
    }
    BinaryWriter packed = new BinaryWriter();
    Arrays.stream(kept).forEach(cell -> packed.whole(rules.cells[cell]));
    Frame next = new Frame(internals.instance());
    System.arraycopy(rules.cells, layout.nextState(), next.cells(), 0, stateCells);
    int preconditions = internals.rules().preconditions().size();
    int invariants = internals.rules().invariants().size();
    ended.set(
        states.size(),
        !allAre(false, preconditions + invariants, internals.rules().terminations().size(), next)
            || (!states.isEmpty() && !allAre(true, preconditions, invariants, next)));
    references.put(hash, ~states.size());
    states.add(packed.toBytes());
    return -states.size();
  }

  private static long hash(int cell, long value) {
    return Seeds.split(Seeds.mix(cell * Seeds.GOLDEN + 1), value);
  }

  private void spend(int evaluations) {
    work += evaluations;
    if (work > MOST_WORK) {
      throw tooLarge("it takes over " + Limits.count(MOST_WORK) + " evaluations of a fluent");
    }
  }

  /** Says how large the instance is. */
  public BadInputException tooLarge(String why) {
    return new BadInputException(
        "instance "
            + internals.instance().terms().name()
            + " is too large for exact answers: it has "
            + stateCells
            + " state fluents and "
            + layout.region(Fluent.Kind.ACTION).length()
            + " action fluents, "
            + Limits.count(states.size())
            + " state(s) were reached so far, and "
            + why);
  }
}
