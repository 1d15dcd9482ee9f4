package io.relata.support.shared;

import io.relata.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads lines from a stream that stays open. */
public final class Lines {
  private Lines() {}

  /**
   * The next line, or null at the end. It never reads past the line.
   *
   * @throws BadInputException after skipping a line of more than 64 MB
   */
  public static @Nullable String next(InputStream in) throws IOException {
    byte[] line = new byte[256];
    long length = 0;
    int next = in.read();
    if (next < 0) {
      return null;
    }
    for (; next >= 0 && next != '\n'; next = in.read(), length++) {
      if (length < TextFiles.MAX_BYTES) {
        line = length < line.length ? line : Arrays.copyOf(line, 2 * line.length);
        line[(int) length] = (byte) next;
      }
    }
    if (length > TextFiles.MAX_BYTES) {
      throw new BadInputException(
          "a line passed the limit of " + (TextFiles.MAX_BYTES >> 20) + " MB");
    }
    return new String(line, 0, (int) length, StandardCharsets.UTF_8).stripTrailing();
  }
}
