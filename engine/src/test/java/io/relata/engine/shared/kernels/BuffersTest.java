package io.relata.engine.shared.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BuffersTest {
  @Test
  void thoseBeyondTheMostKeptAreReusedTooAndEachOnlyOnce() {
    Buffers buffers = new Buffers(2500);
    List<float[]> first = Stream.generate(() -> buffers.take(1000)).limit(5).toList();
    first.forEach(buffers::give);
    assertThat(first.contains(buffers.take(10))).isFalse();

    List<float[]> second = Stream.generate(() -> buffers.take(1000)).limit(6).toList();
    // An array equals only itself.
    assertThat(second.stream().filter(first::contains).distinct().count()).isEqualTo(5);
    assertThat(second.stream().distinct().count()).isEqualTo(6);
  }
}
