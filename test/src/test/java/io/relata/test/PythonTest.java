package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Python package's own tests against this build of the command. */
class PythonTest {
  private static final Path PACKAGE = Path.of("../python").toAbsolutePath().normalize();

  @Test
  void itsTestsPass(@TempDir Path folder) throws Exception {
    // The one on the PATH may not see the system's packages.
    Optional<String> python =
        Stream.of("python3", "/usr/bin/python3").filter(PythonTest::hasGymnasium).findFirst();
    assumeTrue(python.isPresent(), "there is no python3 with Gymnasium");
    Path log = folder.resolve("log");
    ProcessBuilder tests =
        new ProcessBuilder(
                python.get(),
                "-m",
                "unittest",
                "discover",
                "-s",
                PACKAGE.resolve("tests").toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    tests
        .environment()
        .putAll(
            Map.of(
                "PYTHONPATH",
                PACKAGE.toString(),
                "PYTHONDONTWRITEBYTECODE",
                "1",
                "CLASSPATH",
                System.getProperty("java.class.path"),
                "RELATA_COMMAND",
                "'" + java + "' -XX:TieredStopAtLevel=1 io.relata.cli.Relata"));
    int exitCode = tests.start().waitFor();
    assertThat(exitCode).as(Files.readString(log)).isZero();
  }

  private static boolean hasGymnasium(String python) {
    try {
      return new ProcessBuilder(python, "-c", "import gymnasium")
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException missing) {
      return false;
    }
  }
}
