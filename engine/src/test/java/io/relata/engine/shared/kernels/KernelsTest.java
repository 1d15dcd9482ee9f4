package io.relata.engine.shared.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Floats;
import io.relata.engine.shared.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The vector kernels against the plain ones. */
class KernelsTest {
  private static final int[] WIDTHS = {1, 3, 8, 16, 17, 32, 48};

  @Test
  void theTestsRunWithTheVectorApi() {
    assertThat(Arena.isVectorised()).isTrue();
  }

  @Property(seed = "1", tries = 600)
  void everyKernelAgrees(
      @ForAll @IntRange(max = 20) int rows,
      @ForAll @IntRange(max = 40) int inner,
      @ForAll boolean add,
      @ForAll long seed) {
    Random random = new Random(seed);
    int width = WIDTHS[random.nextInt(WIDTHS.length)];
    // Small integers make ties, and sums that are exact in any order.
    Supplier<float[]> numbers = () -> Floats.toArray(random.ints(2000, -3, 4).boxed().toList());
    float[] a = numbers.get();
    float[] b = numbers.get();
    float[] c = numbers.get();
    int[] starts = new int[rows + 1];
    boolean oneEach = random.nextInt(4) == 0;
    Arrays.setAll(
        starts,
        target ->
            target == 0 ? 0 : starts[target - 1] + (oneEach ? 1 : random.nextInt(add ? 4 : 12)));
    Segments links =
        new Segments(rows, starts, random.ints(starts[rows], 0, Math.max(1, rows)).toArray(), null);
    float[] maxima = c.clone();
    Kernels.PLAIN.gatherMax(links, a, maxima, width);
    BiConsumer<Integer, BiConsumer<Kernels, float[]>> agree =
        (size, kernel) -> {
          float[] plain = c.clone();
          float[] vector = c.clone();
          kernel.accept(Kernels.PLAIN, plain);
          kernel.accept(Kernels.FASTEST, vector);
          assertThat(Arrays.copyOf(vector, size))
              .containsExactly(Arrays.copyOf(plain, size), within(1e-9f));
        };
    int size = rows * width;
    int stride = random.nextBoolean() ? 0 : width;
    Function<float[], Sum> sum =
        out -> add ? Sum.onto(out, width) : new Sum(maxima, stride, out, width);
    Lookup[] lookups = new Lookup[random.nextInt(Lookup.MOST_AT_ONCE + 1)];
    Arrays.setAll(lookups, i -> new Lookup(numbers.get(), random.ints(rows, 0, 30).toArray()));
    // With no room after the last row, and with some.
    float[] left = Arrays.copyOf(a, random.nextBoolean() ? rows * inner : a.length);
    for (float[] floor : new float[][] {null, c}) {
      agree.accept(
          size,
          (kernels, out) -> kernels.multiply(left, b, rows, inner, sum.apply(out), lookups, floor));
      agree.accept(size, (kernels, out) -> kernels.finish(sum.apply(out), lookups, floor, 0, rows));
    }

    agree.accept(
        inner * width, (kernels, out) -> kernels.addOuterProducts(a, b, out, rows, inner, width));
    for (Segments some : List.of(links, links.weighted(b))) {
      agree.accept(size, (kernels, out) -> kernels.gatherSum(some, a, sum.apply(out)));
      agree.accept(size, (kernels, out) -> kernels.scatterSum(some, a, out, width));
    }
    agree.accept(size, (kernels, out) -> kernels.gatherMax(links, a, out, width));
    agree.accept(size, (kernels, out) -> kernels.scatterToMax(links, a, maxima, b, out, width));
    agree.accept(size, (kernels, out) -> kernels.addRow(a, rows, sum.apply(out)));
    agree.accept(width, (kernels, out) -> kernels.addRows(a, out, rows, width));
    float[] divisors = Floats.toArray(random.ints(2000, 1, 9).boxed().toList());
    Patch patch = new Patch(divisors, 5, stride, random.nextInt(2));
    for (Arithmetic operator : Arithmetic.values()) {
      agree.accept(
          size + 3, (kernels, out) -> kernels.combine(operator, a, patch, out, 3, rows, width));
    }
    agree.accept(size, (kernels, out) -> kernels.add(a, b, out, size));
    agree.accept(size + 20, (kernels, out) -> kernels.addAt(a, out, 3, size));
    agree.accept(size, (kernels, out) -> kernels.leakWhereNotPositive(a, 0.25f, out, size));
    agree.accept(size, (kernels, out) -> kernels.rectifyOnto(a, out, 0, size));
    agree.accept(size, (kernels, out) -> kernels.keepWhereAbove(a, b, c, out, size));
    agree.accept(
        size,
        (kernels, out) -> kernels.keepWhereAbove(a, b, c, out, new float[width], rows, width));
    agree.accept(
        width, (kernels, out) -> kernels.keepWhereAbove(a, b, c, c.clone(), out, rows, width));
  }

  @Property(seed = "1", tries = 6)
  void aCopyForOneShapeGivesTheSameBits(
      @ForAll @IntRange(min = 1, max = 2) int vectors,
      @ForAll @IntRange(min = 1, max = 20) int inner,
      @ForAll long seed) {
    Random random = new Random(seed);
    int width = Kernels.FASTEST.lanes() * vectors * (1 + 2 * random.nextInt(2));
    float[] a = Floats.toArray(random.doubles(4000, -1, 1).boxed().toList());
    float[] b = Floats.toArray(random.doubles(4000, -1, 1).boxed().toList());
    float[] expected = new float[a.length];
    float[] actual = new float[a.length];
    ProductTiles.general(vectors).multiply(a, b, inner, Sum.into(expected, width), 8, 24, 0);
    new ProductTiles.Shape(vectors, width, inner, 0)
        .copy()
        .multiply(a, b, inner, Sum.into(actual, width), 8, 24, 0);
    assertThat(actual).isEqualTo(expected).isNotEqualTo(new float[a.length]);

    OuterTiles.general(vectors).addOuterProducts(a, b, expected, 16, inner, width);
    new OuterTiles.Shape(vectors, width, inner)
        .copy()
        .addOuterProducts(a, b, actual, 16, inner, width);
    assertThat(actual).isEqualTo(expected);
  }

  @Test
  void productsAgreeOverSeveralBlocksOfRows() {
    int rows = 301;
    int width = 32;
    Random random = new Random(1);
    float[] a = Floats.toArray(random.ints(rows * width, -3, 4).boxed().toList());
    Lookup[] lookups = {new Lookup(a, random.ints(rows, 0, rows).toArray())};
    Function<Kernels, float[]> both =
        kernels -> {
          float[] out = new float[a.length];
          kernels.multiply(a, a, rows, width, Sum.into(out, width), lookups, a);
          kernels.addOuterProducts(a, a, out, rows, width, width);
          return out;
        };
    assertThat(both.apply(Kernels.FASTEST))
        .containsExactly(both.apply(Kernels.PLAIN), within(1e-9f));
  }

  @Property(seed = "1", tries = 100)
  void lookupsGiveTheSameBitsAsTheLinksTheyStandFor(@ForAll long seed) {
    Random random = new Random(seed);
    int width = WIDTHS[random.nextInt(WIDTHS.length)];
    int rows = 10;
    float[] source = Floats.toArray(random.doubles(1000, -1, 1).boxed().toList());
    int[] starts = new int[rows + 1];
    Arrays.setAll(starts, target -> target == 0 ? 0 : starts[target - 1] + random.nextInt(4));
    Segments links = new Segments(rows, starts, random.ints(starts[rows], 0, 7).toArray(), null);
    float[] bias = source.clone();
    float[] followed = new float[source.length];
    float[] lookedUp = new float[source.length];

    Kernels.FASTEST.gatherSum(links, source, new Sum(bias, 0, followed, width));
    Kernels.FASTEST.finish(
        new Sum(bias, 0, lookedUp, width), Lookup.of(links, source, 7, width), null, 0, rows);

    assertThat(lookedUp).startsWith(Arrays.copyOf(followed, rows * width));
  }
}
