package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "a process cannot be asked to stop there")
class InterruptionTest {
  private static final int CTRL_C = 3;

  @TempDir Path folder;
  private Process process;

  @AfterEach
  void stop() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  @Test
  void aSignalKeepsTheAgentSoFar() throws Exception {
    trainUnder();
    process.destroy();
    assertAgentIsKept();
  }

  @Test
  void ctrlCOnATerminalKeepsTheAgentSoFar() throws Exception {
    Programs.assumeInstalled("python3");
    // A build that runs as a background job would hand down that the signal is ignored.
    trainUnder(
        "python3",
        "-c",
        "import pty, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL);"
            + " pty.spawn(sys.argv[1:])");
    process.getOutputStream().write(CTRL_C);
    process.getOutputStream().flush();
    assertAgentIsKept();
    assertThat(folder.resolve("log")).content().contains("\rtraining");
  }

  @Test
  void aSweepSaysHowToGoOn() throws Exception {
    Path spec =
        Files.writeString(folder.resolve("sweep.yaml"), "domains: lighthouses\nminutes: 30\n");
    start(List.of(), "sweep", spec.toString());
    process.destroy();
    process.waitFor();
    assertThat(folder.resolve("log")).content().contains("the same command goes on");
  }

  private void trainUnder(String... wrapper) throws IOException, InterruptedException {
    start(List.of(wrapper), "train", "greenhouse", "--minutes=30");
  }

  /** Returns once the progress bar shows. */
  private void start(List<String> wrapper, String... arguments)
      throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    ProcessBuilder builder = Command.launcher((Object[]) arguments).redirectOutput(log.toFile());
    builder.command().addAll(0, wrapper);
    builder.command().add("--out=" + folder.resolve("run"));
    builder.environment().put("TERM", "xterm");
    process = builder.start();
    while (process.isAlive() && !Files.readString(log).contains("%")) {
      Thread.sleep(50);
    }
  }

  private void assertAgentIsKept() throws InterruptedException {
    process.waitFor();
    assertThat(folder.resolve("log")).content().contains("Interrupted after");
    assertThat(
            Command.json(
                    "evaluate",
                    folder.resolve("run"),
                    "greenhouse",
                    "--instances",
                    1,
                    "--episodes",
                    1)
                .get("results"))
        .hasSize(1);
  }
}
