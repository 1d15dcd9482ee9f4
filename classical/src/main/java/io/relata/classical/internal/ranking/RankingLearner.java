package io.relata.classical.internal.ranking;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A ranking SVM, by dual coordinate descent (Hsieh et al., 2008). Each step of a plan should lower
 * the rank by 1, and no other successor should rank lower than it does.
 */
public final class RankingLearner {
  private static final int EPOCHS = 60;
  private static final int MOST_SIBLINGS = 12;
  private static final double MOST_PULL = 1;
  private static final double UNIT = 1000;
  // A static predicate with more facts than this for each object would slow every step.
  private static final int MOST_FACTS = 2;

  private final int rounds;
  private final List<String> statics;
  private final SplittableRandom random;
  private final LongIntHashMap columns = new LongIntHashMap();
  private final LongArrayList colours = new LongArrayList();
  private final List<Pair> pairs = new ArrayList<>();

  /** The colours of the worse state less those of the better. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Pair(int[] columns, int[] counts, double margin) {}

  public RankingLearner(List<Task> tasks, int rounds, long seed) {
    this.rounds = rounds;
    random = new SplittableRandom(seed);
    List<LiftedDomain.Symbol> symbols = tasks.get(0).domain().symbols();
    List<MutableState> worlds = tasks.stream().map(MutableState::new).toList();
    statics =
        IntStream.range(0, symbols.size())
            .filter(
                p ->
                    symbols.get(p).kind() == LiftedDomain.Kind.STATIC && symbols.get(p).arity() > 1)
            .filter(
                p ->
                    worlds.stream()
                        .allMatch(
                            world ->
                                world.facts().atomsOf(p).size()
                                    <= MOST_FACTS * world.task().objects().size()))
            .mapToObj(p -> symbols.get(p).name())
            .toList();
  }

  public void add(Task task, List<GroundAction> plan) {
    MutableState world = new MutableState(task);
    Map<Integer, Integer> change = new TreeMap<>();
    Colours graph =
        new Colours(
            world, rounds, statics, (colour, by) -> change.merge(column(colour), by, Integer::sum));
    Consumer<int[]> flip =
        flips -> {
          world.flip(flips);
          IntStream.of(flips).forEach(graph::touch);
        };
    for (GroundAction step : plan) {
      List<int[]> siblings = new ArrayList<>();
      List<GroundAction> choices = world.choices();
      for (int i = 0; i < MOST_SIBLINGS && !choices.isEmpty(); i++) {
        siblings.add(world.outcome(choices.remove(random.nextInt(choices.size()))).flips());
      }
      int[] taken = world.outcome(step).flips();
      // No flips at all stand for the state before the step.
      siblings.add(new int[0]);
      flip.accept(taken);
      for (int[] sibling : siblings) {
        graph.update();
        change.clear();
        flip.accept(Ints.concat(taken, sibling));
        graph.update();
        change.values().removeIf(count -> count == 0);
        if (!change.isEmpty()) {
          pairs.add(
              new Pair(
                  Ints.toArray(change.keySet()),
                  Ints.toArray(change.values()),
                  sibling.length == 0 ? 1 : 0));
        }
        flip.accept(Ints.concat(taken, sibling));
      }
    }
  }

  private int column(long colour) {
    if (!columns.containsKey(colour)) {
      columns.put(colour, colours.size());
      colours.add(colour);
    }
    return columns.get(colour);
  }

  public Ranking fit(Deadline deadline) {
    double[] weights = new double[colours.size()];
    double[] pulls = new double[pairs.size()];
    for (int epoch = 0; epoch < EPOCHS && !deadline.isOver(); epoch++) {
      for (int visit = 0; visit < pulls.length; visit++) {
        int index = random.nextInt(pulls.length);
        Pair pair = pairs.get(index);
        double shortfall = pair.margin();
        double square = 0;
        for (int i = 0; i < pair.columns().length; i++) {
          shortfall -= weights[pair.columns()[i]] * pair.counts()[i];
          square += (double) pair.counts()[i] * pair.counts()[i];
        }
        double pull = Doubles.constrainToRange(pulls[index] + shortfall / square, 0, MOST_PULL);
        for (int i = 0; pull != pulls[index] && i < pair.columns().length; i++) {
          weights[pair.columns()[i]] += (pull - pulls[index]) * pair.counts()[i];
        }
        pulls[index] = pull;
      }
    }
    SortedMap<Long, Integer> rounded = new TreeMap<>();
    for (int column = 0; column < weights.length; column++) {
      rounded.put(colours.get(column), (int) Math.rint(UNIT * weights[column]));
    }
    rounded.values().removeIf(weight -> weight == 0);
    return new Ranking(rounds, statics, rounded);
  }
}
