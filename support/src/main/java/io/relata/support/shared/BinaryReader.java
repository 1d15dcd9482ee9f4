package io.relata.support.shared;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Reads what a {@link BinaryWriter} wrote. No length that it reads can exceed the bytes that are
 * left.
 */
public class BinaryReader {
  public static final int MAX_BYTES = 1 << 30;

  private final ByteBuffer bytes;

  public BinaryReader(byte[] packed) {
    bytes = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
  }

  public final long whole() {
    long zigzag = 0;
    for (int shift = 0, part = -1; part < 0; shift += 7) {
      part = bytes.get();
      zigzag |= (part & 0x7FL) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  public final int integer() {
    return Math.toIntExact(whole());
  }

  public final boolean flag() {
    return whole() != 0;
  }

  public final double real() {
    return Double.longBitsToDouble(Long.reverseBytes(whole()));
  }

  /** The number of items that follow. */
  public final int count() {
    long count = whole();
    checkArgument(count >= 0 && count <= bytes.remaining(), "a length is out of range");
    return (int) count;
  }

  public final long[] wholes() {
    long[] values = new long[count()];
    Arrays.setAll(values, i -> whole() + (i == 0 ? 0 : values[i - 1]));
    return values;
  }

  public final int[] integers() {
    return Arrays.stream(wholes()).mapToInt(Math::toIntExact).toArray();
  }

  public final double[] reals() {
    return DoubleStream.generate(this::real).limit(count()).toArray();
  }

  public final float[] floats() {
    float[] values = new float[count()];
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.getFloat();
    }
    return values;
  }

  /** Fills an array, whose length must be the stored one. */
  public final void floatsInto(float[] target) {
    float[] values = floats();
    checkArgument(values.length == target.length, "the weights do not fit the network");
    System.arraycopy(values, 0, target, 0, target.length);
  }

  public final String text() {
    byte[] encoded = new byte[count()];
    bytes.get(encoded);
    return new String(encoded, StandardCharsets.UTF_8);
  }

  public final <T> List<T> list(Supplier<T> unpacker) {
    return Stream.generate(unpacker).limit(count()).toList();
  }
}
