package io.relata.engine.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Floats;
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
    Arrays.setAll(
        starts, target -> target == 0 ? 0 : starts[target - 1] + random.nextInt(add ? 4 : 12));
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
    agree.accept(size, (kernels, out) -> kernels.multiply(a, b, rows, inner, sum.apply(out), null));
    agree.accept(size, (kernels, out) -> kernels.multiply(a, b, rows, inner, sum.apply(out), c));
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
    agree.accept(size, (kernels, out) -> kernels.add(a, b, out, size));
    agree.accept(size + 20, (kernels, out) -> kernels.addAt(a, out, 3, size));
    agree.accept(size, (kernels, out) -> kernels.rectifyOnto(a, out, size));
    agree.accept(size, (kernels, out) -> kernels.keepWhereAbove(a, b, c, out, size));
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
    Tiles own = Specialist.copy(vectors, inner, width);
    float[] expected = new float[a.length];
    float[] actual = new float[a.length];
    Kernels.FASTEST.multiply(a, b, 16, inner, Sum.into(expected, width), b);
    own.multiply(a, b, 16, inner, Sum.into(actual, width), b);
    assertThat(actual).isEqualTo(expected);

    Specialist.copy(vectors, 0, 0).addOuterProducts(a, b, expected, 16, inner, width);
    own.addOuterProducts(a, b, actual, 16, inner, width);
    assertThat(actual).isEqualTo(expected);
  }
}
