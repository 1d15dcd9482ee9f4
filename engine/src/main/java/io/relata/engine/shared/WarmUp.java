package io.relata.engine.shared;

/**
 * The Vector API is a hundred times slower until HotSpot has compiled its caller. Tiny inputs get
 * the kernels there sooner than real ones would.
 */
final class WarmUp {
  private static final int ROUNDS = 6000;
  private static final int WIDTH = 16;
  private static final int ROWS = 3;

  private WarmUp() {}

  static boolean run(Kernels kernels) {
    float[] in = new float[4 * ROWS * WIDTH * WIDTH];
    float[] out = new float[in.length];
    Segments links = new Segments(ROWS, new int[] {0, 0, 1, 4}, new int[] {0, 1, 2, 0}, null);

    Segments weighted = links.weighted(new float[4]);
    for (int round = 0; kernels != Kernels.PLAIN && round < ROUNDS; round++) {
      boolean add = round % 2 == 0;
      // Whole panels, and a few columns.
      int inner = round % 3 == 0 ? 2 : round % 3 * WIDTH;
      kernels.multiplyAdd(in, in, out, ROWS, inner, WIDTH, add);
      kernels.addOuterProducts(in, in, out, ROWS, inner, WIDTH);
      kernels.gatherSum(links, in, out, WIDTH, add);

      kernels.gatherSum(weighted, in, out, WIDTH, add);
      kernels.gatherMax(links, in, out, WIDTH);
      kernels.scatterToMax(links, in, in, in, out, WIDTH);
      kernels.repeatRow(in, out, ROWS, WIDTH, add);
      kernels.addRows(in, out, ROWS, WIDTH);
      kernels.add(in, out, ROWS * WIDTH);
      kernels.addAt(in, out, 1, inner);
      kernels.rectifyOnto(in, out, ROWS * WIDTH);
      kernels.keepWhereAbove(in, in, in, out, ROWS * WIDTH);
    }
    return true;
  }
}
