package io.relata.support.shared;

import io.relata.model.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;

/** Writes numbers compactly and exactly, for an {@link BinaryReader} to read in the same order. */
public class BinaryWriter {
  private byte[] bytes = new byte[1024];
  private int size;

  /** Zigzag, then seven bits a byte. */
  public final void whole(long value) {
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    put((int) rest);
  }

  public final void flag(boolean value) {
    whole(value ? 1 : 0);
  }

  /** With its bytes reversed, so that round numbers are short. */
  public final void real(double value) {
    whole(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  /** The first {@code count}, each as its difference from the one before. */
  public final void wholes(int count, IntToLongFunction values) {
    whole(count);
    for (int i = 0; i < count; i++) {
      whole(values.applyAsLong(i) - (i == 0 ? 0 : values.applyAsLong(i - 1)));
    }
  }

  public final void reals(double[] values) {
    whole(values.length);
    Arrays.stream(values).forEach(this::real);
  }

  public final void floats(float[] values) {
    whole(values.length);
    for (float value : values) {
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        put(Float.floatToRawIntBits(value) >> shift);
      }
    }
  }

  public final void text(String value) {
    byte[] encoded = value.getBytes(StandardCharsets.UTF_8);
    whole(encoded.length);
    for (byte part : encoded) {
      put(part);
    }
  }

  public final <T> void list(Collection<T> items, Consumer<T> packer) {
    whole(items.size());
    items.forEach(packer);
  }

  public final byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void put(int part) {
    if (size == BinaryReader.MAX_BYTES) {
      throw new BadInputException(
          "a checkpoint would pass the limit of 1 GB; choose a smaller bufferSize");
    }
    if (size == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size);
    }
    bytes[size++] = (byte) part;
  }
}
