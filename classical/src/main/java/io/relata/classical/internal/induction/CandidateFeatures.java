package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.primitives.Ints;
import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.rules.RuleLiteral;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.shared.Element;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Guesses from a sample of the gaps which features a next layer could improve. */
final class CandidateFeatures {
  private static final int SAMPLED_STEPS = 1400;
  private static final int MOST_STEPS_OF_A_STATE = 10;
  private static final int LISTED = 10;
  private static final long EFFORT = 12_000_000;
  private static final double THRIFT = 0.9;
  // For each list: what it costs to bar a gap's best steps, and to accept a step into a dead end.
  private static final double[][] PENALTIES = {{0.5, 0}, {3, 0}, {3, 3}, {30, 0}, {30, 30}};

  private final TransitionSample probe = new TransitionSample();
  private final List<Shortlist<RuleLayer>> lists = new ArrayList<>();
  private final LongIntHashMap cheapest = new LongIntHashMap();

  private CandidateFeatures() {
    Arrays.stream(PENALTIES).forEach(penalty -> lists.add(new Shortlist<>(LISTED)));
  }

  static List<RuleLayer> propose(
      Lexicon lexicon,
      List<Coverage> problems,
      List<Element> inUse,
      int dearest,
      SplittableRandom random,
      Deadline deadline) {
    CandidateFeatures aims = new CandidateFeatures();
    List<Coverage> open = problems.stream().filter(one -> one.gaps().length > 0).toList();
    // Larger problems have more to tell, and rule out more coincidences.
    double total = open.stream().mapToDouble(CandidateFeatures::weight).sum();
    open.forEach(one -> aims.sample(one, (int) (SAMPLED_STEPS * weight(one) / total), random));
    new Pool(lexicon, aims.probe.slices(lexicon), EFFORT, random, aims::judge)
        .list(inUse, dearest, deadline);
    return aims.lists.stream().flatMap(Shortlist::items).distinct().toList();
  }

  private static double weight(Coverage problem) {
    return Math.sqrt(problem.gaps().length);
  }

  private void sample(Coverage problem, int steps, SplittableRandom random) {
    int[] gaps = problem.gaps();
    BitSet taken = new BitSet();
    int left = Math.max(steps, MOST_STEPS_OF_A_STATE);
    for (int tries = 0; left > 0 && tries < steps + 1; tries++) {
      IntArrayList met =
          problem.walk(tries % 3 == 1 ? 0 : gaps[random.nextInt(gaps.length)], random);
      int state = met.isEmpty() ? -1 : met.get(random.nextInt(met.size()));
      if (state >= 0 && !taken.get(state)) {
        taken.set(state);
        List<Integer> edges = Ints.asList(problem.edgesFrom(state));
        Collections.shuffle(edges, new Random(random.nextLong()));
        // Half the room goes to the best steps first.
        int[] kept =
            Stream.concat(
                    edges.stream().filter(problem::isBest).limit(MOST_STEPS_OF_A_STATE / 2),
                    edges.stream())
                .distinct()
                .limit(MOST_STEPS_OF_A_STATE)
                .mapToInt(edge -> edge)
                .toArray();
        probe.add(problem.graph, kept, problem::isBest);
        left -= kept.length;
      }
    }
  }

  private void judge(Element feature, int cost, long[] number) {
    TransitionSample.Changes changes = TransitionSample.Changes.of(number);
    long falls = Arrays.hashCode(changes.falls());
    long rises = Arrays.hashCode(changes.rises());
    // A feature and its complement are the same to a layer.
    long signature = Seeds.split(Math.min(falls, rises), Math.max(falls, rises));
    if (cost < cheapest.getOrDefault(signature, Integer.MAX_VALUE)) {
      cheapest.put(signature, cost);
      judge(new RuleLiteral(Check.FALLS, feature), cost, changes.falls(), changes.rises());
      judge(new RuleLiteral(Check.RISES, feature), cost, changes.rises(), changes.falls());
    }
  }

  private void judge(RuleLiteral aim, int cost, int[] better, int[] worse) {
    double gain = 0;
    int barred = 0;
    int deaths = 0;
    for (int group = 0; group < probe.groupBlocks.size(); group++) {
      int block = probe.groupBlocks.buffer[group];
      int good = probe.good.buffer[block] & probe.groupSteps.buffer[group];
      int accepted = better[block] & probe.groupSteps.buffer[group];
      if (accepted != 0) {
        gain += 0.2 + 0.8 * Integer.bitCount(accepted & good) / Integer.bitCount(accepted);
        deaths += (accepted & probe.deadly.buffer[block]) != 0 ? 1 : 0;
      } else if ((good & ~worse[block]) == 0) {
        barred++;
      }
    }
    double worth = gain * Math.pow(THRIFT, cost);
    for (int list = 0; gain > 0 && list < PENALTIES.length; list++) {
      lists
          .get(list)
          .offer(
              worth - PENALTIES[list][0] * barred - PENALTIES[list][1] * deaths,
              () -> new RuleLayer(aim, List.of(), cost));
    }
  }
}
