package io.relata.engine.shared.kernels;

/**
 * The Vector API is a hundred times slower until HotSpot has compiled its caller. Tiny inputs get
 * the kernels there sooner than real ones would.
 */
public final class WarmUp {
  private static final int ROUNDS = 6000;
  private static final int WIDTH = 16;
  private static final int ROWS = 3;

  private WarmUp() {}

  public static boolean run(Kernels kernels) {
    float[] in = new float[4 * ROWS * WIDTH * WIDTH];
    float[] out = new float[in.length];
    Segments links = new Segments(ROWS, new int[] {0, 0, 1, 4}, new int[] {0, 1, 2, 0}, null);

    Segments weighted = links.weighted(new float[4]);
    Lookup first = new Lookup(in, new int[9]);
    Lookup[][] lookups = {Lookup.NONE, {first}, {first, first}, {first, first, first}};
    Segments oneEach = new Segments(ROWS, new int[] {0, 1, 2, 3}, new int[] {0, 0, 1}, null);
    Sum into = Sum.into(out, WIDTH);
    Sum wide = Sum.into(out, 2 * WIDTH);
    Sum sum = Sum.onto(out, WIDTH);
    Sum narrow = Sum.onto(out, kernels.lanes());
    for (int round = 0; kernels != Kernels.PLAIN && round < ROUNDS; round++) {
      // Whole tiles, and what is left over.
      int rows = round % 3 == 0 ? 1 : 9;
      float[] floor = round % 2 == 0 ? null : in;
      kernels.multiply(in, in, rows, 2, round % 4 < 2 ? sum : wide, Lookup.NONE, floor);
      for (Lookup[] some : lookups) {
        kernels.finish(into, some, floor, 0, ROWS);
        kernels.finish(sum, some, floor, 0, ROWS);
      }
      kernels.multiply(in, in, rows, 2, narrow);
      kernels.addOuterProducts(in, in, out, 2, rows, WIDTH);
      kernels.gatherSum(links, in, into);
      kernels.gatherSum(links, in, sum);
      kernels.gatherSum(weighted, in, into);
      kernels.scatterSum(links, in, out, WIDTH);
      kernels.scatterSum(weighted, in, out, WIDTH);
      kernels.scatterSum(oneEach, in, out, WIDTH);
      kernels.gatherMax(links, in, out, WIDTH);
      kernels.scatterToMax(links, in, in, in, out, WIDTH);
      kernels.addRow(in, ROWS, sum);
      kernels.addRows(in, out, ROWS, WIDTH);
      kernels.add(in, in, out, ROWS * WIDTH);
      kernels.addAt(in, out, 1, round % 3 * WIDTH);
      kernels.keepWhereAbove(in, in, in, out, ROWS * WIDTH);
      kernels.keepWhereAbove(in, in, in, out, out, ROWS, WIDTH);
    }
    return true;
  }
}
