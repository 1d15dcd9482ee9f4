package io.relata.experiment.shared.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReferenceTest {
  @TempDir Path folder;

  private Reference read(String row) throws IOException {
    String header = "domain;instance;noop_mean;noop_se;random_mean;random_se;p_mean;p_se\n";
    return Reference.read(Files.writeString(folder.resolve("r.csv"), header + row)).rows().get(0);
  }

  @Test
  void aDecimalCommaIsReadUnlessItCouldMarkThousands() throws IOException {
    assertThat(read("d;1;-1108,5;0,25;0;0;0;0").noop())
        .isEqualTo(new Reference.Estimate(-1108.5, 0.25));
    assertThatThrownBy(() -> read("d;1;1,108;0;0;0;0;0"))
        .hasMessageContaining("r.csv:2: noop_mean is '1,108'");
  }

  @Test
  void aRowWithoutADomainIsRefusedByItsLine() {
    assertThatThrownBy(() -> read(";1;0;0;0;0;0;0"))
        .hasMessageContaining("r.csv:2: domain is empty");
  }
}
