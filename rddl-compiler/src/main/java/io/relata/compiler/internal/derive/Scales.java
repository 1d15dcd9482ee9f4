package io.relata.compiler.internal.derive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Finds the usual size of each comparison's margin, in some random play that is always the same.
 */
final class Scales {
  private static final int EPISODES = 6;
  private static final int LONGEST = 100;
  private static final int SAMPLES_OF_AN_EPISODE = 16;

  private Scales() {}

  /** By node: the median of the margins that are not 0, or 1 if there are none. */
  static IntToDoubleFunction of(Derivative derivative, Tape tape, int[] comparisons) {
    Kernel kernel =
        new Kernel(
            tape,
            IntStream.range(0, comparisons.length)
                .mapToObj(
                    i -> new Kernel.Output(Port.NEXT, i, Relaxation.margin(tape, comparisons[i])))
                .toList(),
            Integer.MAX_VALUE);
    RuleDynamics dynamics = derivative.newRuleDynamics();
    RandomGenerator random = new SplittableRandom(0);
    int length = Math.min(LONGEST, derivative.instance.terms().horizon());
    List<double[]> samples = new ArrayList<>();
    for (int episode = 0; episode < EPISODES; episode++) {
      double[] state = derivative.instance.state(derivative.instance.initialCells());
      double[] action = new double[derivative.actions.size()];
      for (int t = 0; t < length && (t == 0 || !dynamics.isTerminal(state)); t++) {
        // Later episodes hold their actions longer, which takes a body further.
        if (t % (1 << episode) == 0) {
          Arrays.setAll(action, i -> derivative.box.draw(i, random));
        }
        long seed = random.nextLong();
        if (t % (1 + length / SAMPLES_OF_AN_EPISODE) == 0) {
          samples.add(new double[comparisons.length]);
          dynamics.run(kernel, state, action, seed, samples.get(samples.size() - 1));
        }
        dynamics.step(state.clone(), action, seed, state);
      }
    }
    return node -> {
      int index = Arrays.binarySearch(comparisons, node);
      double[] sizes =
          samples.stream()
              .mapToDouble(margins -> Math.abs(margins[index]))
              .filter(size -> size > 0 && Double.isFinite(size))
              .sorted()
              .toArray();
      return sizes.length == 0 ? 1 : sizes[sizes.length / 2];
    };
  }
}
