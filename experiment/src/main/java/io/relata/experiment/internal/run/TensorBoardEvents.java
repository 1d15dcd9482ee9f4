package io.relata.experiment.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Encodes scalars as TensorBoard reads them: {@code Event} protocol buffers in TFRecord frames. */
public final class TensorBoardEvents {
  private TensorBoardEvents() {}

  /** What a file starts with. */
  public static byte[] header(double wallTime) {
    return frame(
        Bytes.concat(time(wallTime), field(3, "brain.Event:2".getBytes(StandardCharsets.UTF_8))));
  }

  /**
   * Says that the events so far are void from a step on. It is said twice, since TensorBoard takes
   * the first start that it sees for the run's own.
   */
  public static byte[] restart(double wallTime, long step) {
    byte[] start =
        frame(
            Bytes.concat(
                time(wallTime), varint(2 << 3), varint(step), field(7, new byte[] {1 << 3, 1})));
    return Bytes.concat(start, start);
  }

  /** A line of a run's metrics. */
  public static byte[] event(double startTime, JsonNode line) {
    ByteArrayOutputStream summary = new ByteArrayOutputStream();
    line.properties().stream()
        .filter(entry -> !List.of("formatVersion", "steps").contains(entry.getKey()))
        .forEach(
            entry ->
                summary.writeBytes(
                    field(
                        1,
                        Bytes.concat(
                            field(1, entry.getKey().getBytes(StandardCharsets.UTF_8)),
                            little(5)
                                .put((byte) (2 << 3 | 5))
                                .putFloat((float) entry.getValue().asDouble())
                                .array()))));
    return frame(
        Bytes.concat(
            time(startTime + line.path("seconds").asDouble()),
            varint(2 << 3),
            varint(line.path("steps").asLong()),
            field(5, summary.toByteArray())));
  }

  private static byte[] time(double seconds) {
    return little(9).put((byte) (1 << 3 | 1)).putDouble(seconds).array();
  }

  private static byte[] field(int number, byte[] content) {
    return Bytes.concat(varint(number << 3 | 2), varint(content.length), content);
  }

  private static byte[] varint(long value) {
    return value >>> 7 == 0
        ? new byte[] {(byte) value}
        : Bytes.concat(new byte[] {(byte) (value | 0x80)}, varint(value >>> 7));
  }

  private static byte[] frame(byte[] event) {
    byte[] length = little(8).putLong(event.length).array();
    return Bytes.concat(length, checksum(length), event, checksum(event));
  }

  private static byte[] checksum(byte[] content) {
    return little(4)
        .putInt(Integer.rotateRight(Hashing.crc32c().hashBytes(content).asInt(), 15) + 0xa282ead8)
        .array();
  }

  private static ByteBuffer little(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
