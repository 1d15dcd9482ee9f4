package io.relata.experiment.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableFileTest {
  @TempDir Path folder;

  private List<String> read(String text) throws IOException {
    return new TableFile(Files.writeString(folder.resolve("t.csv"), text), "cost", "name and cost")
        .read(row -> row.name("name") + "=" + row.number("cost"));
  }

  @Test
  void aSeparatorInsideQuotesStaysInItsCell() throws IOException {
    assertThat(read("A title\nName,Cost\n\"a, \"\"b\"\"\", \"1,5\"\n,\n\nc,2\n"))
        .containsExactly("a, \"b\"=1.5", "c=2.0");
    assertThat(read("name\tcost\tnote\na\t1\t\n")).containsExactly("a=1.0");
  }

  @Test
  void aBadRowIsNamedByItsLine() {
    assertThatThrownBy(() -> read("A title\nname;cost\n\"a\nb\";1\n\nc;x\n"))
        .hasMessageContaining("t.csv:6: cost is 'x'");
    assertThatThrownBy(() -> read("name,cost\na,1\n\"b,2\nc,3\n"))
        .hasMessageContaining("t.csv:3: a quote is not closed");
  }

  @Test
  void whatIsWrittenIsReadBackAndIsNoFormula() throws IOException {
    Path file = folder.resolve("out.csv");
    TableFile.write(file, ',', List.of(List.of("name", "cost"), List.of("=a,\"b\"", -1.5)));

    assertThat(read(Files.readString(file))).containsExactly("'=a,\"b\"=-1.5");
  }
}
