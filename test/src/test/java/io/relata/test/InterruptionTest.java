package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.cli.Relata;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class InterruptionTest {
  @Test
  @Timeout(180)
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "a process cannot be asked to stop there")
  void aSignalKeepsTheAgentSoFar(@TempDir Path folder) throws Exception {
    Path run = folder.resolve("run");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Relata.class.getName(),
                "train",
                "greenhouse",
                "--minutes",
                "30",
                "--out",
                run.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      while (process.isAlive() && run.resolve("metrics.jsonl").toFile().length() == 0) {
        Thread.sleep(50);
      }
      process.destroy();
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }
    assertThat(folder.resolve("log")).content().contains("Interrupted after");
    assertThat(
            Command.json("evaluate", run, "greenhouse", "--instances", 1, "--episodes", 1)
                .get("results"))
        .hasSize(1);
  }
}
