package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.IntArrayList;
import io.relata.classical.internal.rules.Check;
import io.relata.classical.internal.rules.Lexicon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A sample of steps, on which a whole pool of features is tried. A block has up to 32 steps: the
 * states before them in its low bits, and the states after in its high ones.
 */
final class TransitionSample {
  static final int STEPS = 32;

  private final List<BitParallelEvaluator.Block> blocks = new ArrayList<>();
  // Each group's block and steps.
  final IntArrayList groupBlocks = new IntArrayList();
  final IntArrayList groupSteps = new IntArrayList();
  // By block.
  final IntArrayList good = new IntArrayList();
  final IntArrayList deadly = new IntArrayList();
  private int used = STEPS;

  /** What a feature does in each block's steps. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Changes(int[] falls, int[] rises, int[] wasZero, int[] isZero) {
    static Changes of(long[] number) {
      int count = number.length / BitParallelEvaluator.BITS;
      Changes changes = new Changes(new int[count], new int[count], new int[count], new int[count]);
      for (int block = 0; block < count; block++) {
        int same = -1;
        long positive = 0;
        for (int bit = (block + 1) * BitParallelEvaluator.BITS - 1;
            bit >= block * BitParallelEvaluator.BITS;
            bit--) {
          int before = (int) number[bit];
          int after = (int) (number[bit] >>> STEPS);
          changes.falls[block] |= same & before & ~after;
          changes.rises[block] |= same & ~before & after;
          same &= ~(before ^ after);
          positive |= number[bit];
        }
        changes.wasZero[block] = ~(int) positive;
        changes.isZero[block] = ~(int) (positive >>> STEPS);
      }
      return changes;
    }

    /** The steps of a block that pass a check. */
    int passing(Check check, int block) {
      return switch (check) {
        case IS_ZERO -> wasZero[block];
        case IS_POSITIVE -> ~wasZero[block];
        case BECOMES_ZERO -> isZero[block];
        case BECOMES_POSITIVE -> ~isZero[block];
        case STAYS -> ~(falls[block] | rises[block]);
        case RISES -> rises[block];
        case FALLS -> falls[block];
        case DOES_NOT_FALL -> ~falls[block];
        case DOES_NOT_RISE -> ~rises[block];
      };
    }
  }

  /** Adds a group of up to 32 edges. A problem's groups should come one after another. */
  @SuppressWarnings("ReferenceEquality")
  void add(StateGraph graph, int[] edges, IntPredicate isGood) {
    if (used + edges.length > STEPS || blocks.get(blocks.size() - 1).graph() != graph) {
      int[] states = new int[2 * STEPS];
      Arrays.fill(states, -1);
      blocks.add(new BitParallelEvaluator.Block(graph, states));
      good.add(0);
      deadly.add(0);
      used = 0;
    }
    int block = blocks.size() - 1;
    int steps = 0;
    for (int edge : edges) {
      blocks.get(block).states()[used] = graph.sources.get(edge);
      blocks.get(block).states()[STEPS + used] = graph.targets.get(edge);
      good.buffer[block] |= isGood.test(edge) ? 1 << used : 0;
      deadly.buffer[block] |= graph.leadsToDeadEnd(edge) ? 1 << used : 0;
      steps |= 1 << used++;
    }
    groupBlocks.add(block);
    groupSteps.add(steps);
  }

  int blocks() {
    return blocks.size();
  }

  BitParallelEvaluator slices(Lexicon lexicon) {
    return new BitParallelEvaluator(lexicon, blocks);
  }
}
