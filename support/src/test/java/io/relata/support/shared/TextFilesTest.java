package io.relata.support.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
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
    "UTF-32LE,true",
    "UTF-32BE,true"
  })
  void everyOrdinaryEncodingReadsLikeTheCleanText(String charset, boolean marked)
      throws IOException {
    byte[] bytes =
        ((marked ? "\uFEFF" : "") + "a\u00A0b // caf\u00E9\r\nc\rd\n")
            .getBytes(Charset.forName(charset));
    assertThat(TextFiles.decode(bytes, CodingErrorAction.REPORT))
        .isEqualTo("a b // caf\u00E9\nc\nd\n");
  }

  @Test
  void anotherEncodingIsRefusedByItsLineExceptInASource(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.txt"), "a\n// caf\u00E9", StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> TextFiles.read(file))
        .hasMessageContaining("a.txt:2: this is not UTF-8");
    assertThat(TextFiles.readSource(file)).isEqualTo("a\n// caf" + TextFiles.UNREADABLE);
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
