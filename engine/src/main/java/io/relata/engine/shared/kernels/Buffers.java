package io.relata.engine.shared.kernels;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;

/**
 * One thread's free float arrays. The last one freed is the first one reused, since it is still in
 * cache.
 */
public final class Buffers {
  public static final int LONGEST_VECTOR = 16;

  /** Every buffer is this much longer than asked for: a vector, or the rest of a usual tile. */
  static final int SLACK = 256;

  private static final long MOST_KEPT = 64L << 20;
  private static final ThreadLocal<Buffers> LOCAL =
      ThreadLocal.withInitial(() -> new Buffers(MOST_KEPT));
  private static volatile float[] zeros = new float[0];

  // By size class: 2^(class / 2), times 1.5 for odd classes.
  private final float[][][] free = new float[64][8][];
  private final int[] counts = new int[64];
  // A huge graph frees more than may be kept for good. Those stay until the heap needs their room.
  private final ListMultimap<Integer, SoftReference<float[]>> spare = ArrayListMultimap.create();
  private final long mostKept;
  private long kept;

  Buffers(long mostKept) {
    this.mostKept = mostKept;
  }

  public static Buffers local() {
    return LOCAL.get();
  }

  /** An array with arbitrary content. */
  public float[] take(int size) {
    int sizeClass = sizeClass(size + SLACK);
    if (counts[sizeClass] == 0) {
      return spareOrNew(sizeClass);
    }
    float[] buffer = free[sizeClass][--counts[sizeClass]];
    kept -= buffer.length;
    return buffer;
  }

  private float[] spareOrNew(int sizeClass) {
    for (List<SoftReference<float[]>> left = spare.get(sizeClass); !left.isEmpty(); ) {
      float[] buffer = left.remove(left.size() - 1).get();
      if (buffer != null) {
        return buffer;
      }
    }
    return new float[Math.toIntExact((2L + (sizeClass & 1)) << (sizeClass / 2 - 1))];
  }

  public void give(float[] buffer) {
    int sizeClass = sizeClass(buffer.length);
    if (kept + buffer.length <= mostKept) {
      if (counts[sizeClass] == free[sizeClass].length) {
        free[sizeClass] = Arrays.copyOf(free[sizeClass], 2 * counts[sizeClass]);
      }
      free[sizeClass][counts[sizeClass]++] = buffer;
      kept += buffer.length;
    } else {
      spare.put(sizeClass, new SoftReference<>(buffer));
    }
  }

  /** An array of zeros, to be read only. */
  public static float[] zeros(int size) {
    float[] enough = zeros;
    if (enough.length < size + SLACK) {
      enough = new float[size + size / 2 + SLACK];
      zeros = enough;
    }
    return enough;
  }

  private static int sizeClass(int length) {
    int exponent = 31 - Integer.numberOfLeadingZeros(length - 1);
    return 2 * exponent + 1 + (((length - 1) >> (exponent - 1)) & 1);
  }
}
