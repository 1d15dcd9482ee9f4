package io.relata.support.shared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyOrdinaryEncodingReadsLikeTheCleanText(String charset, boolean marked) {
    byte[] bytes =
        ((marked ? "\uFEFF" : "") + "a\u00A0b // caf\u00E9\r\nc\rd\n")
            .getBytes(Charset.forName(charset));
    assertThat(TextFiles.decode(bytes)).isEqualTo("a b // caf\u00E9\nc\nd\n");
  }

  @Test
  void anAtomicWriteLeavesOnlyItsFile(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("new").resolve("a.txt");
    AtomicFiles.write(file, "old");
    AtomicFiles.write(file, "new");
    assertThat(TextFiles.read(file)).isEqualTo("new");
    assertThat(file.getParent().toFile().list()).containsExactly("a.txt");
  }
}
